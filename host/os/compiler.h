/* What compilers spell differently. */
#pragma once

#if defined(__MINGW32__) && !defined(__clang__)
#define OS_PRINTF(format_index, first_index) __attribute__((format(gnu_printf, format_index, first_index)))
#elif defined(__GNUC__)
#define OS_PRINTF(format_index, first_index) __attribute__((format(printf, format_index, first_index)))
#else
#define OS_PRINTF(format_index, first_index)
#endif
