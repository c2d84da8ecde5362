/* The token layouts are those of d3d9types.h. */
#include "device/d3d9/writer.h"

#include "device/d3d/listing.h"

enum opcode {
    OPCODE_MOV = 1,
    OPCODE_RCP = 6,
    OPCODE_RSQ = 7,
    OPCODE_DCL = 31,
    OPCODE_END = 0xffff,
};

enum register_file {
    FILE_TEMPORARY = 0,
    FILE_INPUT = 1,
    FILE_TEXTURE = 3,
    FILE_RASTERIZER = 4,
    FILE_OUTPUT = 6, /* before shader model 3, the texture coordinates alone */
    FILE_COLOUR = 8,
};

enum {
    USAGE_POSITION = 0,
    USAGE_TEXCOORD = 5,
    SOURCE_NEGATE = 1,
    SOURCE_ABS = 11,
    SOURCE_ABS_NEGATE = 12,
    RESULT_SATURATE = 1 << 20,
};

static const uint32_t PARAMETER = 0x80000000;
static const uint32_t VERTEX_SHADER = 0xfffe0000;
static const uint32_t PIXEL_SHADER = 0xffff0000;

struct reg {
    const char *name;
    enum register_file file;
    unsigned number;
};

static const struct reg R0 = {"r0", FILE_TEMPORARY, 0};
static const struct reg R1 = {"r1", FILE_TEMPORARY, 1};
static const struct reg V0 = {"v0", FILE_INPUT, 0};
static const struct reg V1 = {"v1", FILE_INPUT, 1};
static const struct reg V2 = {"v2", FILE_INPUT, 2};

struct writer {
    struct listing out;
    unsigned major;
};

/* What an instruction has beside its opcode and registers. */
struct modifiers {
    unsigned mask, swizzle;
    bool saturate, negate, abs;
};

static uint32_t register_token(struct reg reg)
{
    uint32_t file = reg.file;
    return PARAMETER | (file & 7) << 28 | (file >> 3) << 11 | reg.number;
}

/* Every instruction here has two parameters, which shader model 1 does not count. */
static void add_opcode(struct writer *writer, enum opcode opcode)
{
    listing_add(&writer->out, (uint32_t)opcode | (writer->major > 1 ? 2U << 24 : 0));
}

static void declare(struct writer *writer, const char *text, unsigned usage, unsigned index, struct reg reg)
{
    text_printf(&writer->out.line, "%s %s", text, reg.name);
    add_opcode(writer, OPCODE_DCL);
    listing_add(&writer->out, PARAMETER | index << 16 | usage);
    listing_add(&writer->out, register_token(reg) | MASK_ALL << 16);
    listing_end_line(&writer->out);
}

static void emit(struct writer *writer, enum opcode opcode, struct reg to, struct reg from,
                 struct modifiers with)
{
    static const char *const names[] = {[OPCODE_MOV] = "mov", [OPCODE_RCP] = "rcp", [OPCODE_RSQ] = "rsq"};
    static const uint32_t source_modifiers[2][2] = {{0, SOURCE_NEGATE}, {SOURCE_ABS, SOURCE_ABS_NEGATE}};
    struct listing *out = &writer->out;
    text_printf(&out->line, "%s%s %s", names[opcode], with.saturate ? "_sat" : "", to.name);
    listing_add_mask(out, with.mask);
    text_printf(&out->line, ", %s%s%s", with.negate ? "-" : "", from.name, with.abs ? "_abs" : "");
    listing_add_swizzle(out, with.swizzle);
    add_opcode(writer, opcode);
    listing_add(out, register_token(to) | with.mask << 16 | (with.saturate ? RESULT_SATURATE : 0));
    listing_add(out,
                register_token(from) | with.swizzle << 16 | source_modifiers[with.abs][with.negate] << 24);
    listing_end_line(out);
}

static void move(struct writer *writer, struct reg to, struct reg from)
{
    emit(writer, OPCODE_MOV, to, from, (struct modifiers){.mask = MASK_ALL, .swizzle = SWIZZLE_NONE});
}

static struct writer start(struct arena *arena, const char *profile, uint32_t kind, unsigned major,
                           unsigned minor)
{
    struct writer writer = {{.arena = arena}, major};
    text_add(&writer.out.line, profile);
    listing_add(&writer.out, kind | major << 8 | minor);
    listing_end_line(&writer.out);
    return writer;
}

static struct bytecode finish(struct writer *writer, const char *profile)
{
    text_add(&writer->out.line, "end");
    listing_add(&writer->out, OPCODE_END);
    listing_end_line(&writer->out);
    return listing_finish(&writer->out, profile);
}

/* From r1 to r0. rsq takes the absolute value by itself, so spec->abs adds nothing. */
static void add_operation(struct writer *writer, const struct spec *spec)
{
    enum opcode opcode = spec->pass_through ? OPCODE_MOV : spec->op == OP_RCP ? OPCODE_RCP : OPCODE_RSQ;
    if (spec->instruction) {
        struct instruction instruction = spec_instruction(spec);
        move(writer, R0, V2);
        emit(writer, opcode, R0, R1,
             (struct modifiers){instruction.mask, swizzle_of(&instruction), instruction.saturate,
                                instruction.negate, instruction.abs});
        return;
    }
    for (unsigned word = 0; word < REGISTER_WORDS; word++)
        emit(writer, opcode, R0, R1, (struct modifiers){.mask = BIT(word), .swizzle = word * SWIZZLE_EACH});
}

static struct bytecode write_vertex(struct arena *arena, const struct spec *spec,
                                    const struct profile *profile)
{
    struct writer writer = start(arena, profile->name, VERTEX_SHADER, profile->major, profile->minor);
    struct reg position = {"oPos", FILE_RASTERIZER, 0};
    struct reg result = {"oT0", FILE_OUTPUT, 0};
    declare(&writer, "dcl_position", USAGE_POSITION, 0, V0);
    declare(&writer, "dcl_texcoord0", USAGE_TEXCOORD, 0, V1);
    if (spec->instruction)
        declare(&writer, "dcl_texcoord1", USAGE_TEXCOORD, 1, V2);
    if (profile->major == 3) {
        position = (struct reg){"o0", FILE_OUTPUT, 0};
        result = (struct reg){"o1", FILE_OUTPUT, 1};
        declare(&writer, "dcl_position", USAGE_POSITION, 0, position);
        declare(&writer, "dcl_texcoord0", USAGE_TEXCOORD, 0, result);
    }
    move(&writer, position, V0);
    move(&writer, R1, V1);
    add_operation(&writer, spec);
    move(&writer, result, R0);
    return finish(&writer, profile->name);
}

/* Shader model 3 pairs only with itself, and 2 is the first whose pixels are floats. */
static struct bytecode write_pixel(struct arena *arena, bool model_3)
{
    const char *profile = model_3 ? "ps_3_0" : "ps_2_0";
    struct writer writer = start(arena, profile, PIXEL_SHADER, model_3 ? 3 : 2, 0);
    struct reg result = model_3 ? V0 : (struct reg){"t0", FILE_TEXTURE, 0};
    declare(&writer, model_3 ? "dcl_texcoord0" : "dcl", model_3 ? USAGE_TEXCOORD : 0, 0, result);
    move(&writer, (struct reg){"oC0", FILE_COLOUR, 0}, result);
    return finish(&writer, profile);
}

struct bytecodes d3d9_write(struct arena *arena, const struct spec *spec)
{
    const struct profile *profile = profile_find(spec->profile);
    struct bytecodes bytecodes = {0};
    bytecodes.stages[STAGE_VERTEX] = write_vertex(arena, spec, profile);
    bytecodes.stages[STAGE_PIXEL] = write_pixel(arena, profile->major == 3);
    return bytecodes;
}
