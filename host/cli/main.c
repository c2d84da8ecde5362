#include "cli/command.h"

#include "base/version.h"
#include "os/system.h"
#include "run/worker.h"

static void add_command_help(struct page *page, const struct command *command)
{
    page_printf(page, "Usage: rcpcheck %s [options]%s%s\n\n%s.\n\nOptions:\n", command->name,
                command->operands ? " " : "", command->operands ? command->operands : "", command->summary);
    for (size_t group = 0; group < COMMAND_MAX_GROUPS; group++) {
        for (const struct option *option = command->options[group]; option && option->name; option++) {
            page_row(
                page, STYLE_PLAIN,
                arena_printf(page->arena, "  --%s %s", option->name, option->value ? option->value : ""));
            page_cell(page, STYLE_PLAIN, option->help);
        }
    }
    page_row(page, STYLE_PLAIN, "  --help");
    page_cell(page, STYLE_PLAIN, "show this text");
    page_table(page);
    page_printf(page, "\nExamples:\n%s", command->examples);
}

static void add_main_help(struct page *page, const struct command *usual)
{
    page_printf(page, "rcpcheck tests a Vulkan driver's reciprocals and reciprocal square roots against an "
                      "exact reference.\n\n"
                      "Commands (run is the default; each takes --help):\n");
    for (const struct command *const *command = commands; *command; command++) {
        page_row(page, STYLE_PLAIN, arena_printf(page->arena, "  %s", (*command)->name));
        page_cell(page, STYLE_PLAIN, (*command)->summary);
    }
    page_row(page, STYLE_PLAIN, "  --version");
    page_cell(page, STYLE_PLAIN, "Show the version");
    page_table(page);
    page_printf(page, "\n");
    add_command_help(page, usual);
    page_printf(
        page,
        "\nExit codes: 0 met, 1 not met, 2 bad usage or input, 3 could not finish, 77 nothing was judged.\n");
}

static const struct command *find_command(const char *name, struct error *error)
{
    struct text choices = {0};
    const struct command *const *command = commands;
    for (; *command && !text_equal((*command)->name, name); command++)
        text_join(&choices, ", ", (*command)->name);
    if (!*command)
        error_format(error, EXIT_USAGE, "unknown command '%s'; the choices are: %s", name,
                     text_string(&choices));
    text_free(&choices);
    return *command;
}

static bool has_word(char **words, const char *word)
{
    while (*words && !text_equal(*words, word) && !text_equal(*words, "--"))
        words++;
    return text_equal(*words, word);
}

static bool dispatch(struct arena *arena, char **words, enum exit_code *code, struct error *error)
{
    bool help = text_equal(*words, "help");
    words += help;
    bool named = *words && **words != '-';
    const struct command *command = find_command(named ? *words++ : "run", error);
    if (!command)
        return false;
    struct page page = cli_page(arena, stdout);
    if (help || has_word(words, "--help") || has_word(words, "-h")) {
        (named ? add_command_help : add_main_help)(&page, command);
    } else if (has_word(words, "--version")) {
        page_printf(&page, "rcpcheck %s\n", RCPCHECK_VERSION);
    } else {
        struct arguments arguments = {.arena = arena};
        return arguments_parse(command, words, &arguments, error) && command->run(&arguments, code, error);
    }
    return cli_show(&page, stdout, error);
}

int main(int argc, char **argv)
{
    os_start(&argc, &argv);
    if (argc == 2 && text_equal(argv[1], WORKER_ARGUMENT))
        return (int)worker_main();
    struct arena arena = {0};
    struct error error = {0};
    enum exit_code code = EXIT_MET;
    if (!dispatch(&arena, argv + (argc > 0), &code, &error)) {
        cli_warn(error.message);
        code = error.code ? error.code : EXIT_UNFINISHED;
    }
    arena_free(&arena);
    return (int)code;
}
