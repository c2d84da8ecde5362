#include "report/terminal/page.h"

enum {
    MAX_COLUMNS = 32,
};

void page_printf(struct page *page, const char *format, ...)
{
    struct text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    text_add_printable(&page->text, text_string(&text));
    text_free(&text);
}

void page_styled(struct page *page, enum style style, const char *text)
{
    static const char *const escapes[] = {"", "\033[1m", "\033[32m", "\033[1;31m", "\033[33m"};
    bool painted = page->colour && style != STYLE_PLAIN;
    text_add(&page->text, painted ? escapes[style] : "");
    text_add_printable(&page->text, text);
    text_add(&page->text, painted ? "\033[0m" : "");
}

enum style page_status_style(enum status status)
{
    return status == STATUS_PASS ? STYLE_GOOD : status == STATUS_SKIP ? STYLE_NOTE : STYLE_BAD;
}

void page_cell(struct page *page, enum style style, const char *text)
{
    *ARENA_APPEND(page->arena, page->cells, page->cell_count) =
        (struct cell){text_replace(page->arena, text ? text : "", "\n", " "), style, false};
}

void page_row(struct page *page, enum style style, const char *text)
{
    page_cell(page, style, text);
    page->cells[page->cell_count - 1].starts_row = true;
}

void page_headings(struct page *page, const char *headings)
{
    const char **items = text_split(page->arena, headings, '|');
    for (size_t i = 0; items[i]; i++)
        (i ? page_cell : page_row)(page, STYLE_HEADING, items[i]);
}

static size_t characters(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += ((unsigned char)*text & 0xc0) != 0x80;
    return count;
}

void page_prose(struct page *page, enum style style, const char *lead, const char *text)
{
    int indent = (int)characters(lead);
    struct text line = {0};
    text_add(&line, lead);
    bool empty = true;
    for (const char **word = text_split(page->arena, text, ' '); *word; word++, empty = false) {
        if (!empty && characters(line.data) + 1 + characters(*word) > PAGE_WIDTH) {
            page_row(page, style, text_finish(&line, page->arena));
            text_printf(&line, "%*s%s", indent, "", *word);
        } else {
            text_printf(&line, "%s%s", empty ? "" : " ", *word);
        }
    }
    page_row(page, style, text_finish(&line, page->arena));
}

static bool ends_row(const struct page *page, size_t index)
{
    return index + 1 == page->cell_count || page->cells[index + 1].starts_row;
}

void page_table(struct page *page)
{
    size_t widths[MAX_COLUMNS] = {0};
    for (size_t i = 0, column = 0; i < page->cell_count; i++) {
        column = page->cells[i].starts_row ? 0 : column + (column + 1 < MAX_COLUMNS);
        if (!ends_row(page, i) && characters(page->cells[i].text) > widths[column])
            widths[column] = characters(page->cells[i].text);
    }
    for (size_t i = 0, column = 0; i < page->cell_count; i++) {
        column = page->cells[i].starts_row ? 0 : column + (column + 1 < MAX_COLUMNS);
        page_styled(page, page->cells[i].style, page->cells[i].text);
        if (!ends_row(page, i)) {
            text_printf(&page->text, "%*s", (int)(widths[column] + 2 - characters(page->cells[i].text)), "");
            continue;
        }
        while (page->text.length && page->text.data[page->text.length - 1] == ' ')
            page->text.length--;
        text_add(&page->text, "\n");
    }
    page->cell_count = 0;
}
