/* Axes, lines and bars, as inline SVG. Colours and dashes come from the style sheet. */
#pragma once

#include "report/html/markup.h"

struct tick {
    double at;
    char label[16];
};

enum {
    AXIS_MAX_TICKS = 12,
};

struct axis {
    const char *title;
    double low, high; /* what lies beyond is drawn at the edge */
    bool logarithmic;
    struct tick ticks[AXIS_MAX_TICKS];
    size_t tick_count;
};

/* From zero, or where that would hide errors of an ULP or so, in powers of two. */
struct axis axis_for_errors(const char *title, double largest);
/* In powers of two, over at most 2^40. */
struct axis axis_for_absolute_errors(const char *title, double smallest, double largest);
/* In powers of ten, so that one stray value shows beside millions. */
struct axis axis_for_counts(const char *title, double largest);
/* Linear, with a tick at each multiple of `step`. */
struct axis axis_linear(const char *title, double low, double high, double step);
/* Labels it `value`: in decimal, or as a power of two where it is a large or a small one. */
void axis_add_tick(struct axis *axis, double at, double value);

struct chart {
    struct text *out;
    struct axis x, y;
};

/* `values[i]` holds from x = first + i * step to the next. A negative one is a gap. */
struct steps {
    double first, step;
    double *values;
    size_t count;
};

void chart_open(const struct chart *chart, const char *description);
void chart_bars(const struct chart *chart, const struct steps *steps);
/* `style` tells lines apart. */
void chart_line(const struct chart *chart, const struct steps *steps, size_t style);
void chart_close(const struct chart *chart);
/* A sample of a line, for a legend. */
void chart_swatch(struct text *out, size_t style);
