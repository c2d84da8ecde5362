/* The pieces that every page is made of. */
#pragma once

#include "report/headline.h"

#define HTML_STYLE_PATH "host/report/html/style.css"

/* As printf, but each %s is escaped for text or a quoted attribute, and NULL is empty. So only the format can
 * make markup. It takes %s, %u, %zu, and %f or %g with a precision. */
void html_printf(struct text *out, const char *format, ...) OS_PRINTF(2, 3);

/* Up to <body>. The style sheet is linked from `style_url`, or where that is NULL it is built in. */
void html_open(struct text *out, const char *title, const char *style_url);
void html_close(struct text *out);

/* A table that scrolls sideways on a narrow screen, up to its last heading so far. `headings` is separated
 * by '|'. */
void html_table_open(struct text *out, const char *headings);
/* Ends the row of headings. */
void html_table_body(struct text *out);
void html_table_close(struct text *out);

/* A word and a sign, so that colour is never the only cue. */
void html_status(struct text *out, enum status status);
/* The class that paints a grade, beside "status". */
const char *html_grade_class(enum grade grade);
void html_grade(struct text *out, enum grade grade);
/* How a result fares under one contract. `reading` may be NULL; `optional_misses` is bits of enum op. */
void html_contract_cell(struct text *out, enum grade grade, const char *reading, unsigned optional_misses);
/* A paragraph on the grades' words. */
void html_grade_legend(struct text *out);
/* Bits of enum label. */
void html_labels(struct text *out, unsigned labels);
/* The number by which result `index` is known on a page, unless it is the only one. */
void html_badge(struct text *out, size_t index, size_t count);
