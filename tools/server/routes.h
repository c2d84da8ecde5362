/* Which handler answers a request, and whether the client may have it. */
#pragma once

#include "request.h"

/* From the headers alone. NULL for a refusal, with its status and error set. */
handler *routes_admit(struct request *request, const char *method);
/* Replaces the reply with the error: JSON under /api/, and a page elsewhere. */
void routes_explain(struct request *request);
