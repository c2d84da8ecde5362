/* The older name of os/text.h. */
#pragma once

#include "os/text.h"
