// The little of Node.js that convert.js uses.
declare module "fs" {
    export function readFileSync(descriptor: number, encoding: "utf8"): string;
}
