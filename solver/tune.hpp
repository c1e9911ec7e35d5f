#pragma once
#include <fcntl.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#define tune(name, dflt)                                                              \
    ([] {                                                                             \
        static const double v = getenv("T_" name) ? atof(getenv("T_" name)) : (dflt); \
        return v;                                                                     \
    }())
inline double trace_now() {
    static auto t0 = std::chrono::steady_clock::now();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - t0).count();
}
#define TRACE(level, ...)                  \
    do {                                   \
        if (tune("v", 0) >= level) {       \
            printf("%8.3f ", trace_now()); \
            printf(__VA_ARGS__);           \
            puts("");                      \
            fflush(stdout);                \
        }                                  \
    } while (0)
