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
    struct filter_set set;
};

static const struct filter *portable(void)
{
    return &filters[filter_count - 1];
}

void block_create(struct arena *arena, enum op op, const struct filter *filter, struct block *block)
{
    const struct format *format = op_format(op);
    *block = (struct block){.op = op,
                            .format = format,
                            .lane = filter_lane_format(format),
                            .chosen = filter_kernels_for(filter, format),
                            .filtered = {.format = format, .function = op_function(op)},
                            .pass.near_half = estimates_near(format, 0.5, 1),
                            .selections = arena_alloc(arena, 1 << SELECTION_BITS, sizeof *block->selections)};
    struct filter_block *filtered = &block->filtered;
    void **columns[] = {&block->copies[0], &block->copies[1],  &filtered->errors, &filtered->relatives,
                        &filtered->spare,  &block->widened[0], &block->widened[1]};
    size_t bytes = FILTER_BLOCK * format_bytes(block->lane);
    char *memory = arena_alloc(arena, COUNT_OF(columns) * bytes + 2 * CACHE_LINE, 1);
    memory += 2 * CACHE_LINE - (uintptr_t)memory % CACHE_LINE;
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        *columns[i] = memory + i * bytes;
}

union lane_value {
    uint64_t wide_bits;
    double wide;
    uint32_t narrow_bits;
    float narrow;
};

double lane_number(const struct format *lane, uint64_t bits)
{
    return lane->bits == 64 ? (union lane_value){bits}.wide
                            : (union lane_value){.narrow_bits = (uint32_t)bits}.narrow;
}

uint64_t lane_bits(const struct format *lane, double number)
{
    return lane->bits == 64 ? (union lane_value){.wide = number}.wide_bits
                            : (union lane_value){.narrow = (float)number}.narrow_bits;
}

struct filter_range estimates_near(const struct format *format, double ulp, double scale)
{
    const struct format *lane = filter_lane_format(format);
    double margin = filter_margin(format, ulp);
    return (struct filter_range){lane_bits(lane, fmax(ulp - margin, 0) * scale),
                                 lane_bits(lane, (ulp + margin) * scale)};
}

static bool try_steady_pass(struct block *block)
{
    struct filter_block *filtered = &block->filtered;
    const struct format *format = block->format;
    if (filtered->count < FILTER_BLOCK)
        return false;
    struct filter_range ends = {block_pair(block, 0).operands[ARG_X],
                                block_pair(block, FILTER_BLOCK - 1).operands[ARG_X]};
    uint64_t in_slice = (format->smallest_normal >> SLICE_BITS) - 1;
    if ((ends.first ^ ends.last) > in_slice || !filter_may_be_steady(filtered, ends.first) ||
        !block->kernels->steady_pass(filtered, block->inputs, block->outputs, &block->pass))
        return false;
    /* No NaN is among them, so the pairs serve as they are. Nothing writes to these two columns but `scan`.
     */
    filtered->inputs = (void *)block->inputs;
    filtered->outputs = (void *)block->outputs;
    filtered->input_range =
        block->inputs ? (struct filter_range){ends.first & ~in_slice, ends.first | in_slice} : ends;
    uint64_t sign = ends.first & format->sign;
    filtered->output_range =
        (struct filter_range){sign | format->smallest_normal, sign | (format->infinity - 1)};
    return true;
}

static uint64_t scan(struct block *block)
{
    struct filter_block *filtered = &block->filtered;
    filtered->inputs = block->copies[0];
    filtered->outputs = block->copies[1];
    if (block->format == block->lane)
        return block->kernels->scan(filtered, block->inputs, block->outputs);
    for (size_t i = 0; i < filtered->count; i++) {
        struct pair pair = block_pair(block, i);
        values_set(block->lane, block->widened[0], i, pair.operands[ARG_X]);
        values_set(block->lane, block->widened[1], i, pair.output);
    }
    filtered->ahead[0] = filtered->ahead[1] = block->widened[0];
    return block->kernels->scan(filtered, block->widened[0], block->widened[1]);
}

static void resize(struct block *block, size_t count)
{
    block->filtered.count = count;
    block->kernels = count < FILTER_STEP ? filter_kernels_for(portable(), block->format) : block->chosen;
    for (size_t i = 0; i < FILTER_WORDS; i++) {
        size_t left = count > i * FILTER_STEP ? count - i * FILTER_STEP : 0;
        block->all.words[i] = left >= FILTER_STEP ? UINT64_MAX : ((uint64_t)1 << left) - 1;
    }
}

static bool is_clear_of_edges(const struct block *block)
{
    const struct filter_block *filtered = &block->filtered;
    uint64_t binade = block->format->smallest_normal;
    if (filtered->count < FILTER_BLOCK || filtered->input_range.last - filtered->input_range.first < binade ||
        block->format != block->lane)
        return false;
    struct filter_set clear;
    block->kernels->select(filtered->inputs, FILTER_BLOCK, binade - 1,
                           (struct filter_range){EDGE, binade - EDGE}, &clear);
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
    struct filter_block *filtered = &block->filtered;
    size_t left = span->count - done;
    size_t taken = left >= FILTER_BLOCK ? FILTER_BLOCK
                   : left < FILTER_STEP ? left
                                        : left - left % FILTER_STEP;
    if (taken != filtered->count)
        resize(block, taken);
    size_t bytes = format_bytes(block->format);
    filtered->numerator = span->numerator;
    block->position = span->begin + done;
    block->inputs = span->inputs ? (const char *)span->inputs + done * bytes : NULL;
    block->outputs = (const char *)span->outputs + done * bytes;
    filtered->first_input = span->first_input + done;
    size_t ahead = left >= 2 * taken ? taken * bytes : 0;
    filtered->ahead[0] = block->inputs ? (const char *)block->inputs + ahead : NULL;
    filtered->ahead[1] = (const char *)block->outputs + ahead;
    block->has_champion = block->has_relatives = block->has_regular = false;
    /* The single pass is tried where the block before suggests that it will do. */
    block->estimated = block->steady =
        block->estimated && filter_was_accurate(filtered) && try_steady_pass(block);
    uint64_t numerators = filtered->function->arity > 1 ? taken * inputs_random(span->numerator, 0) : 0;
    uint64_t fingerprint = block->steady ? block->pass.fingerprint : scan(block);
    block->clear_of_edges = is_clear_of_edges(block);
    return numerators + fingerprint;
}

void block_list_inputs(struct block *block)
{
    if (block->filtered.inputs)
        return;
    block->filtered.inputs = block->copies[0];
    values_count_up(block->lane, block->filtered.inputs, block->filtered.first_input, block->filtered.count);
}

bool block_has_nan(const struct block *block, uint64_t nan)
{
    const struct filter_block *filtered = &block->filtered;
    uint64_t alike = value_nan(block->format);
    if (alike < filtered->output_range.first || alike > filtered->output_range.last)
        return false;
    struct filter_set found = {{0}};
    if (block->format == block->lane && filtered->count >= FILTER_STEP)
        block->kernels->select(block->outputs, filtered->count, UINT64_MAX, (struct filter_range){nan, nan},
                               &found);
    else
        for (size_t i = 0; i < filtered->count; i++)
            found.words[0] |= block_pair(block, i).output == nan;
    return !set_is_empty(&found);
}

uint64_t lane_from(const struct format *format, uint64_t value)
{
    if (format == &formats[BFLOAT16])
        return value << 16;
    return format->bits == 16 ? lane_bits(&formats[BINARY32], value_to_double(format, value)) : value;
}

static void estimate(struct block *block)
{
    struct filter_block *filtered = &block->filtered;
    bool widen = block->format != block->lane;
    block_list_inputs(block);
    for (size_t i = 0; widen && i < filtered->count; i++) {
        struct pair pair = block_pair(block, i);
        values_set(block->lane, block->widened[0], i, lane_from(block->format, pair.operands[ARG_X]));
        values_set(block->lane, block->widened[1], i, lane_from(block->format, pair.output));
    }
    block->kernels->estimate(filtered, widen ? block->widened[0] : filtered->inputs,
                             widen ? block->widened[1] : filtered->outputs, filter_is_plain(filtered));
    block->estimated = block->has_relatives = true;
}

void block_list_relatives(struct block *block)
{
    if (!block->has_relatives)
        estimate(block);
}

struct filter_range block_range(struct block *block, enum block_column column)
{
    const struct filter_block *filtered = &block->filtered;
    if (column == COLUMN_INPUT || column == COLUMN_OUTPUT)
        return column == COLUMN_INPUT ? filtered->input_range : filtered->output_range;
    if (!block->estimated)
        estimate(block);
    return (struct filter_range){0, column == COLUMN_ERROR ? filtered->largest_error
                                                           : filtered->largest_relative};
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
    const struct filter_block *filtered = &block->filtered;
    uint64_t end = block->position + filtered->count;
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
    const void *const columns[] = {filtered->inputs, filtered->outputs, filtered->errors,
                                   filtered->relatives};
    block->kernels->select(columns[column], filtered->count,
                           column >= COLUMN_ERROR ? block->lane->sign - 1 : UINT64_MAX,
                           (struct filter_range){first, last}, &known->set);
    set_keep(&known->set, &block->all);
    known->end = end;
    known->column = column;
    known->first = first;
    known->last = last;
    known->any = !set_is_empty(&known->set);
    return known;
}

bool block_select_between(struct block *block, enum block_column column, uint64_t first, uint64_t last,
                          struct filter_set *set)
{
    if (column == COLUMN_INPUT && block->clear_of_edges && first <= last) {
        if (last - first < 2 * EDGE && snapped(block, first) == snapped(block, last + 1))
            return false;
        first = snapped(block, first);
        last = snapped(block, last + 1) - 1;
    }
    struct filter_range whole = block_range(block, column);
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
    struct filter_block *filtered = &block->filtered;
    uint64_t sign = values_get(block->lane, filtered->errors, index) & block->lane->sign;
    values_set(block->lane, filtered->errors, index, sign | magnitude);
    filtered->largest_error = block->kernels->largest(filtered->errors, filtered->count, &block->all);
    filtered->largest_finite = magnitude > filtered->largest_finite ? magnitude : filtered->largest_finite;
    for (size_t i = 0; i < 1 << SELECTION_BITS; i++)
        block->selections[i].end = 0;
}

bool block_is_regular(struct block *block, const struct filter_set *set)
{
    const struct format *format = block->format;
    if (block->steady)
        return true;
    if (!block->has_regular)
        block->kernels->select(block->filtered.outputs, block->filtered.count, format->sign - 1,
                               (struct filter_range){format->smallest_normal, format->infinity - 1},
                               &block->regular);
    block->has_regular = true;
    uint64_t others = 0;
    for (size_t i = 0; i < FILTER_WORDS; i++)
        others |= set->words[i] & ~block->regular.words[i];
    return !others;
}

void block_add_outputs(struct block *block, uint64_t first, uint64_t last, struct filter_set *set)
{
    struct filter_set found;
    uint64_t sign = block->format->sign;
    if (block_select(block, COLUMN_OUTPUT, (struct filter_range){first, last}, &found))
        set_add(set, &found);
    if (block_select(block, COLUMN_OUTPUT, (struct filter_range){sign | first, sign | last}, &found))
        set_add(set, &found);
}
