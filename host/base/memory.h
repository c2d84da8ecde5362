/* The older name of os/memory.h. */
#pragma once

#include "os/memory.h"
