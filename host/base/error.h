/* The older name of os/error.h. */
#pragma once

#include "os/error.h"
