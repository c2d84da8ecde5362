/* The JSON API, under /api/v1/results. */
#pragma once

#include "request.h"

handler api_upload, api_download, api_list, api_delete;

void api_error(struct request *request);
