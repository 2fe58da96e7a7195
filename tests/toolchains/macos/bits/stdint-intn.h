// Takes the place of glibc's header. On macOS int64_t is long long, for which GMP's C++ classes have no overloads.
#pragma once

typedef signed char int8_t;
typedef short int16_t;
typedef int int32_t;
typedef long long int64_t;
