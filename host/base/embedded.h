/* The files under shaders/ and cases/, built into the executable so that it can be copied alone. */
#pragma once

struct embedded_file {
    const char *path; /* from the top of the source tree, such as "cases/contracts/d3d9.json" */
    const char *text;
};

/* In the natural order of their paths, with a NULL path after the last. */
extern const struct embedded_file embedded_files[];

/* The text of a file that the code names, and so must exist. */
const char *embedded_text(const char *path);
