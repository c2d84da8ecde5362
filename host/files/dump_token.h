/* The words, values and punctuation of a dump, as programs, debuggers and simulators print them. */
#pragma once

#include "files/text_reader.h"

enum token_kind {
    TOKEN_END,
    TOKEN_NEWLINE,
    TOKEN_COMMENT,
    TOKEN_ATOM, /* a word, a value or a quoted string */
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_COMMA,
    TOKEN_SEMICOLON,
    TOKEN_ARROW,
    TOKEN_EQUALS,
    TOKEN_COLON,
    TOKEN_SLASH,
    TOKEN_OPERATOR, /* any other, which could change what a value means */
    TOKEN_POSITION, /* an address or an index, which is no value */
    TOKEN_ELLIPSIS, /* where the printer left values out */
};

/* Its text lasts until the next token is read. */
struct token {
    enum token_kind kind;
    const char *text; /* less an atom's quotes; with no NUL at its end */
    size_t length;
    const char *start; /* of the blanks before it */
    const char *end;   /* and of the text that follows */
    size_t line;
    bool starts_line;
};

/* Set `text`, and leave the rest zero. */
struct tokenizer {
    struct text_reader *text;
    bool is_transcript;        /* of a simulator that starts each line with "# " */
    bool expects_no_addresses; /* so that a double's bits before a colon are not taken for one */
    bool within_line;
    bool after_name;         /* or after a bracket, where [2] is a size and no index */
    const char *comment_end; /* within a comment, what ends it */
};

/* An error names the file and the line. */
bool token_next(struct tokenizer *tokenizer, struct token *token, struct error *error);
/* The text after the token and its blanks, as far as a token can reach. */
const char *token_following(const struct token *token);
/* Whether the text starts with an arrow, '=', ':' or '/', which ties what came before to what follows. */
bool token_starts_joint(const char *text);
