#!/usr/bin/env python3
"""Runs commands.txt with an entrepot binary, on a private database, and prints what a program could rely on.

usage: record.py BINARY [DUMP]      With DUMP, the database that the commands leave is written there as SQL.

Each line printed is a subject, a tab, and words that hold for it: a command's flags, exit code or JSON keys, or a
file's columns.
"""

import contextlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
# The main help leaves these out, but job scripts and packaging call them.
HIDDEN_COMMANDS = ["task", "manual-page", "bash-completion"]


def say(subject, words):
    print(subject, " ".join(sorted(set(words))), sep="\t")


def json_keys(value, path=""):
    """The path of each value, with its type unless it is null: .costs[].component:string"""
    if isinstance(value, dict):
        yield f"{path}:object"
        for key, inner in value.items():
            yield from json_keys(inner, f"{path}.{key.replace(' ', '_')}")
    elif isinstance(value, list):
        yield f"{path}:array"
        for inner in value:
            yield from json_keys(inner, f"{path}[]")
    else:
        yield f"{path}:" + {type(None): "", bool: "boolean", str: "string"}.get(type(value), "number")


def start(binary, arguments):
    return subprocess.Popen([binary, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def say_result(subject, process):
    output = process.communicate()[0]
    say(subject, [f"exit={process.returncode}", *(json_keys(json.loads(output)) if output else [])])


def say_flags(binary, command):
    """Returns the help."""
    text = subprocess.run([binary, *command, "--help"], stdout=subprocess.PIPE, text=True, check=True).stdout
    flags = re.findall(r"^ {2,10}((?:--?[a-z][\w-]*,? *)+)", text, re.MULTILINE)
    say(" ".join([*command, "--help"]), " ".join(flags).replace(",", " ").split())
    return text


def say_commands(binary):
    listing = say_flags(binary, []).partition("ommands:\n")[2].partition("\n\n")[0]
    for command in re.findall(r"^  ([a-z][\w-]*)", listing, re.MULTILINE) + HIDDEN_COMMANDS:
        say_flags(binary, [command])


def say_files():
    for path in sorted(Path().rglob("*.*")):
        if path.parts[0] == "network":
            continue
        header = path.read_text(encoding="utf-8-sig").partition("\n")[0].split(",") if path.suffix == ".csv" else []
        say(f"file {path}", [f"{place}={name}" for place, name in enumerate(header, 1)])


class Psql:
    """An open `entrepot psql`, which also keeps the private server running."""

    def __init__(self, binary):
        self.process = start(binary, ["psql", "-XAtq", "-v", "ON_ERROR_STOP=1"])

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.communicate()

    def ask(self, script):
        """Runs a script that prints one line."""
        print(script, file=self.process.stdin, flush=True)
        return self.process.stdout.readline().strip() or sys.exit(f"no answer to: {script}")


@contextlib.contextmanager
def too_little_stock(psql):
    """Lowers the policies' reorder points for a while, as a simulation shows the keys of a shortfall only if it has one."""
    if psql.ask("SELECT to_regclass('entrepot.plan_policies') IS NOT NULL;") != "t":
        yield
        return
    psql.ask("CREATE TEMP TABLE planned AS TABLE entrepot.plan_policies;"
             "UPDATE entrepot.plan_policies SET reorder_point = 0; SELECT 'lowered';")
    yield
    psql.ask("UPDATE entrepot.plan_policies p SET reorder_point = planned.reorder_point FROM planned "
             "WHERE (p.run_id, p.period, p.warehouse, p.product) = "
             "(planned.run_id, planned.period, planned.warehouse, planned.product);"
             "DROP TABLE planned; SELECT 'restored';")


def say_overlap_and_signal(binary, psql):
    """A lock on the input holds a run at its start, where a second run meets it and a signal ends it."""
    arguments = ["run", "--network", "garden", "--scenario", "growth", "--json"]
    psql.ask("BEGIN; LOCK entrepot.demand; SELECT 'locked';")
    held = start(binary, arguments)
    while psql.ask("SELECT count(*) FROM pg_locks WHERE NOT granted;") == "0" and held.poll() is None:
        time.sleep(0.01)
    say_result("a run that overlaps another", start(binary, arguments))
    held.terminate()
    say_result("a run that is stopped before any plan", held)
    psql.ask("ROLLBACK; SELECT 'unlocked';")


def dump_database(psql, server):
    psql.ask("UPDATE entrepot.runs SET host = 'example', process_id = 1; SELECT 'anonymous';")
    command = ["pg_dump", "--schema=entrepot", "--no-owner", "--no-privileges", "--no-comments", server]
    dump = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout
    # Older versions of psql do not know \restrict.
    return re.sub(r"^(--.*|\\(un)?restrict .*|)\n", "", dump, flags=re.MULTILINE)


def record(binary, dump):
    say_commands(binary)
    with Psql(binary) as psql:
        server = psql.ask(r"\echo host=:HOST port=:PORT user=:USER dbname=:DBNAME")
        for line in (HERE / "commands.txt").read_text().splitlines():
            if not line.startswith("#"):
                arguments = [word.replace("{server}", server) for word in shlex.split(line)]
                with too_little_stock(psql) if arguments[0] == "simulate" else contextlib.nullcontext():
                    say_result(line, start(binary, [*arguments, "--json"]))
        say_overlap_and_signal(binary, psql)
        say_files()
        if dump:
            dump.write_text(dump_database(psql, server), encoding="utf-8")


def main():
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    binary, dump = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve() if sys.argv[2:] else None
    for name in [name for name in os.environ if name.startswith(("PG", "ENTREPOT_"))]:
        del os.environ[name]
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as folder:
        os.environ["ENTREPOT_HOME"] = home
        os.chdir(folder)
        shutil.copytree(HERE / "network", "network")
        record(binary, dump)


if __name__ == "__main__":
    main()
