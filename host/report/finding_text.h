/* A finding in words, at two lengths. */
#pragma once

#include "result/findings.h"

/* Sentences: an example, what it should have been, the rule, and how far the failure goes. */
const char *finding_sentences(struct arena *arena, const struct finding *finding);
/* Part of a line, such as "rcp(denormal) gave 2^127, not +inf". */
const char *finding_phrase(struct arena *arena, const struct finding *finding);
/* How far its worst example is off, as explain_error says it. */
const char *finding_error(struct arena *arena, const struct finding *finding);
