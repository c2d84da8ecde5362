#include "judge/block.h"

#include "judge/set.h"

#include <math.h>

enum {
    CACHE_LINE = 64,
    SELECTION_BITS = 7,
    SELECTION_TRIES = 8,
    EDGE = 128, /* values to each side of a power of two */
};

struct selection {
    uint64_t end; /* of the block that it is for; 0 for none */
    enum block_column column;
    uint64_t first, last;
    bool any;
    struct screen_set set;
};

static const struct screen *portable(void)
{
    return &screens[screen_count - 1];
}

void block_create(struct arena *arena, enum op op, const struct screen *screen, struct block *block)
{
    const struct format *format = op_format(op);
    *block = (struct block){.op = op,
                            .format = format,
                            .lane = screen_lane_format(format),
                            .chosen = screen_kernels_for(screen, format),
                            .screened = {.format = format, .function = op_function(op)},
                            .pass.near_half = estimates_near(format, 0.5, 1),
                            .selections = arena_alloc(arena, 1 << SELECTION_BITS, sizeof *block->selections)};
    struct screen_block *screened = &block->screened;
    void **columns[] = {&block->copies[0], &block->copies[1],  &screened->errors, &screened->relatives,
                        &screened->spare,  &block->widened[0], &block->widened[1]};
    size_t bytes = SCREEN_BLOCK * format_bytes(block->lane);
    char *memory = arena_alloc(arena, COUNT_OF(columns) * bytes + 2 * CACHE_LINE, 1);
    memory += 2 * CACHE_LINE - (uintptr_t)memory % CACHE_LINE;
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        *columns[i] = memory + i * bytes;
}

double lane_number(const struct format *lane, uint64_t bits)
{
    union {
        uint64_t bits;
        double number;
    } wide = {bits};
    union {
        uint32_t bits;
        float number;
    } narrow = {(uint32_t)bits};
    return lane->bits == 64 ? wide.number : narrow.number;
}

uint64_t lane_bits(const struct format *lane, double number)
{
    union {
        double number;
        uint64_t bits;
    } wide = {number};
    if (lane->bits == 64)
        return wide.bits;
    union {
        float number;
        uint32_t bits;
    } narrow = {(float)number};
    return narrow.bits;
}

struct screen_range estimates_near(const struct format *format, double ulp, double scale)
{
    const struct format *lane = screen_lane_format(format);
    double margin = screen_margin(format, ulp);
    return (struct screen_range){lane_bits(lane, fmax(ulp - margin, 0) * scale),
                                 lane_bits(lane, (ulp + margin) * scale)};
}

static bool try_steady_pass(struct block *block)
{
    struct screen_block *screened = &block->screened;
    const struct format *format = block->format;
    if (screened->count < SCREEN_BLOCK)
        return false;
    struct screen_range ends = {block_pair(block, 0).operands[ARG_X],
                                block_pair(block, SCREEN_BLOCK - 1).operands[ARG_X]};
    uint64_t in_slice = (format->smallest_normal >> SLICE_BITS) - 1;
    if ((ends.first ^ ends.last) > in_slice || !screen_may_be_steady(screened, ends.first) ||
        !block->kernels->steady_pass(screened, block->inputs, block->outputs, &block->pass))
        return false;
    /* No NaN is among them, so the pairs serve as they are. Nothing writes to these two columns but `scan`.
     */
    screened->inputs = (void *)block->inputs;
    screened->outputs = (void *)block->outputs;
    screened->input_range =
        block->inputs ? (struct screen_range){ends.first & ~in_slice, ends.first | in_slice} : ends;
    uint64_t sign = ends.first & format->sign;
    screened->output_range =
        (struct screen_range){sign | format->smallest_normal, sign | (format->infinity - 1)};
    return true;
}

static uint64_t scan(struct block *block)
{
    struct screen_block *screened = &block->screened;
    screened->inputs = block->copies[0];
    screened->outputs = block->copies[1];
    if (block->format == block->lane)
        return block->kernels->scan(screened, block->inputs, block->outputs);
    for (size_t i = 0; i < screened->count; i++) {
        struct pair pair = block_pair(block, i);
        values_set(block->lane, block->widened[0], i, pair.operands[ARG_X]);
        values_set(block->lane, block->widened[1], i, pair.output);
    }
    screened->ahead[0] = screened->ahead[1] = block->widened[0];
    return block->kernels->scan(screened, block->widened[0], block->widened[1]);
}

static void resize(struct block *block, size_t count)
{
    block->screened.count = count;
    block->kernels = count < SCREEN_STEP ? screen_kernels_for(portable(), block->format) : block->chosen;
    for (size_t i = 0; i < SCREEN_WORDS; i++) {
        size_t left = count > i * SCREEN_STEP ? count - i * SCREEN_STEP : 0;
        block->all.words[i] = left >= SCREEN_STEP ? UINT64_MAX : ((uint64_t)1 << left) - 1;
    }
}

static bool is_clear_of_edges(const struct block *block)
{
    const struct screen_block *screened = &block->screened;
    uint64_t binade = block->format->smallest_normal;
    if (screened->count < SCREEN_BLOCK || screened->input_range.last - screened->input_range.first < binade ||
        block->format != block->lane)
        return false;
    struct screen_set clear;
    block->kernels->select(screened->inputs, SCREEN_BLOCK, binade - 1,
                           (struct screen_range){EDGE, binade - EDGE}, &clear);
    return set_equal(&clear, &block->all);
}

/* Most zones end within a few values of a power of two. Where no input lies there, those ends are as good as
 * one, and a zone between them is empty. */
static uint64_t snapped(const struct block *block, uint64_t input)
{
    uint64_t low = (input + EDGE - 1) & (block->format->smallest_normal - 1);
    return low < 2 * EDGE - 1 ? input + EDGE - 1 - low : input;
}

uint64_t block_load(struct block *block, const struct span *span, size_t done)
{
    struct screen_block *screened = &block->screened;
    size_t left = span->count - done;
    size_t taken = left >= SCREEN_BLOCK ? SCREEN_BLOCK
                   : left < SCREEN_STEP ? left
                                        : left - left % SCREEN_STEP;
    if (taken != screened->count)
        resize(block, taken);
    size_t bytes = format_bytes(block->format);
    screened->numerator = span->numerator;
    block->position = span->begin + done;
    block->inputs = span->inputs ? (const char *)span->inputs + done * bytes : NULL;
    block->outputs = (const char *)span->outputs + done * bytes;
    screened->first_input = span->first_input + done;
    size_t ahead = left >= 2 * taken ? taken * bytes : 0;
    screened->ahead[0] = block->inputs ? (const char *)block->inputs + ahead : NULL;
    screened->ahead[1] = (const char *)block->outputs + ahead;
    block->has_champion = block->has_relatives = block->has_regular = false;
    /* The single pass is tried where the block before suggests that it will do. */
    block->estimated = block->steady =
        block->estimated && screen_was_accurate(screened) && try_steady_pass(block);
    uint64_t numerators = screened->function->arity > 1 ? taken * inputs_random(span->numerator, 0) : 0;
    uint64_t fingerprint = block->steady ? block->pass.fingerprint : scan(block);
    block->clear_of_edges = is_clear_of_edges(block);
    return numerators + fingerprint;
}

void block_list_inputs(struct block *block)
{
    if (block->screened.inputs)
        return;
    block->screened.inputs = block->copies[0];
    values_count_up(block->lane, block->screened.inputs, block->screened.first_input, block->screened.count);
}

bool block_has_nan(const struct block *block, uint64_t nan)
{
    const struct screen_block *screened = &block->screened;
    uint64_t alike = value_nan(block->format);
    if (alike < screened->output_range.first || alike > screened->output_range.last)
        return false;
    struct screen_set found = {{0}};
    if (block->format == block->lane && screened->count >= SCREEN_STEP)
        block->kernels->select(block->outputs, screened->count, UINT64_MAX, (struct screen_range){nan, nan},
                               &found);
    else
        for (size_t i = 0; i < screened->count; i++)
            found.words[0] |= block_pair(block, i).output == nan;
    return !set_is_empty(&found);
}

uint64_t lane_from(const struct format *format, uint64_t value)
{
    return format->bits == 16 ? lane_bits(&formats[BINARY32], value_to_double(format, value)) : value;
}

static void estimate(struct block *block)
{
    struct screen_block *screened = &block->screened;
    bool widen = block->format != block->lane;
    block_list_inputs(block);
    for (size_t i = 0; widen && i < screened->count; i++) {
        struct pair pair = block_pair(block, i);
        values_set(block->lane, block->widened[0], i, lane_from(block->format, pair.operands[ARG_X]));
        values_set(block->lane, block->widened[1], i, lane_from(block->format, pair.output));
    }
    block->kernels->estimate(screened, widen ? block->widened[0] : screened->inputs,
                             widen ? block->widened[1] : screened->outputs, screen_is_plain(screened));
    block->estimated = block->has_relatives = true;
}

void block_list_relatives(struct block *block)
{
    if (!block->has_relatives)
        estimate(block);
}

struct screen_range block_range(struct block *block, enum block_column column)
{
    const struct screen_block *screened = &block->screened;
    if (column == COLUMN_INPUT || column == COLUMN_OUTPUT)
        return column == COLUMN_INPUT ? screened->input_range : screened->output_range;
    if (!block->estimated)
        estimate(block);
    return (struct screen_range){0, column == COLUMN_ERROR ? screened->largest_error
                                                           : screened->largest_relative};
}

static bool is_selection(const struct selection *selection, uint64_t end, enum block_column column,
                         uint64_t first, uint64_t last)
{
    return selection->end == end && selection->first == first && selection->last == last &&
           selection->column == column;
}

static const struct selection *make_selection(struct block *block, enum block_column column, uint64_t first,
                                              uint64_t last)
{
    const struct screen_block *screened = &block->screened;
    uint64_t end = block->position + screened->count;
    size_t place = (size_t)((first * 3 + last + column) * 0x9e3779b97f4a7c15U >> (64 - SELECTION_BITS));
    struct selection *known = NULL;
    for (size_t step = 0; step < SELECTION_TRIES && (!known || known->end == end); step++) {
        known = &block->selections[(place + step) % (1 << SELECTION_BITS)];
        if (is_selection(known, end, column, first, last))
            return known;
    }
    if (column == COLUMN_RELATIVE)
        block_list_relatives(block);
    if (column == COLUMN_INPUT)
        block_list_inputs(block);
    const void *const columns[] = {screened->inputs, screened->outputs, screened->errors,
                                   screened->relatives};
    block->kernels->select(columns[column], screened->count,
                           column >= COLUMN_ERROR ? block->lane->sign - 1 : UINT64_MAX,
                           (struct screen_range){first, last}, &known->set);
    set_keep(&known->set, &block->all);
    known->end = end;
    known->column = column;
    known->first = first;
    known->last = last;
    known->any = !set_is_empty(&known->set);
    return known;
}

bool block_select_between(struct block *block, enum block_column column, uint64_t first, uint64_t last,
                          struct screen_set *set)
{
    if (column == COLUMN_INPUT && block->clear_of_edges && first <= last) {
        if (last - first < 2 * EDGE && snapped(block, first) == snapped(block, last + 1))
            return false;
        first = snapped(block, first);
        last = snapped(block, last + 1) - 1;
    }
    struct screen_range whole = block_range(block, column);
    if (first > last || first > whole.last || last < whole.first)
        return false;
    if (first <= whole.first && last >= whole.last) {
        *set = block->all;
        return true;
    }
    const struct selection *known = make_selection(block, column, first, last);
    if (known->any)
        *set = known->set;
    return known->any;
}

void block_correct_error(struct block *block, size_t index, uint64_t magnitude)
{
    struct screen_block *screened = &block->screened;
    uint64_t sign = values_get(block->lane, screened->errors, index) & block->lane->sign;
    values_set(block->lane, screened->errors, index, sign | magnitude);
    screened->largest_error = block->kernels->largest(screened->errors, screened->count, &block->all);
    screened->largest_finite = magnitude > screened->largest_finite ? magnitude : screened->largest_finite;
    for (size_t i = 0; i < 1 << SELECTION_BITS; i++)
        block->selections[i].end = 0;
}

bool block_is_regular(struct block *block, const struct screen_set *set)
{
    const struct format *format = block->format;
    if (block->steady)
        return true;
    if (!block->has_regular)
        block->kernels->select(block->screened.outputs, block->screened.count, format->sign - 1,
                               (struct screen_range){format->smallest_normal, format->infinity - 1},
                               &block->regular);
    block->has_regular = true;
    uint64_t others = 0;
    for (size_t i = 0; i < SCREEN_WORDS; i++)
        others |= set->words[i] & ~block->regular.words[i];
    return !others;
}

void block_add_outputs(struct block *block, uint64_t first, uint64_t last, struct screen_set *set)
{
    struct screen_set found;
    uint64_t sign = block->format->sign;
    if (block_select(block, COLUMN_OUTPUT, (struct screen_range){first, last}, &found))
        set_add(set, &found);
    if (block_select(block, COLUMN_OUTPUT, (struct screen_range){sign | first, sign | last}, &found))
        set_add(set, &found);
}
