#include "os/error.h"

#include "os/text.h"

#include <string.h>

static void take_message(struct error *error, struct text *message)
{
    size_t length = text_utf8_prefix(text_string(message), sizeof error->message - 1);
    memcpy(error->message, text_string(message), length);
    error->message[length] = '\0';
    text_free(message);
}

void error_format(struct error *error, enum exit_code code, const char *format, ...)
{
    struct text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    error->code = code;
    take_message(error, &message);
}

void error_add_context(struct error *error, const char *format, ...)
{
    struct text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    text_printf(&message, ": %s", error->message);
    take_message(error, &message);
}
