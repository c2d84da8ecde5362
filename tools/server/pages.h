/* The pages. */
#pragma once

#include "request.h"

handler page_devices, page_history, page_identical; /* from entries */
handler page_result, page_comparison;               /* from whole results */
handler page_style;

void page_error(struct request *request);

/* What stands around every page. */
void frame_open(struct request *request, const char *title);
void frame_close(struct request *request);
