#include "hw/sim/mpsse_engine.h"

enum { SHIFT_FLAGS = 0x3F, SLOW_CLOCK = 5 };

/*
 * Times follow recordings of an FT2232H: 200 ns from one pin command to the next, 335 ns from one
 * to the start of a shift, 100 ns from a last clock to a pin command, and 33 ns between shifted
 * bytes. That fits a third of a step for each byte fetched, and some reading ahead while clocking.
 */
static picos scaled(const struct mpsse_engine *engine, picos time)
{
    return engine->divide_by_5 ? time * 15 / 4 : time;
}

static void fetch(struct mpsse_engine *engine, double bytes)
{
    picos time = (picos)(bytes * (double)engine->step / 3);

    if (engine->after_clocks)
        time = MAX(time - engine->step / 2, engine->step / 3);
    engine->time += scaled(engine, time);
    engine->after_clocks = false;
}

static picos half_period(const struct mpsse_engine *engine)
{
    return mpsse_half_period(engine->divisor) * (engine->divide_by_5 ? SLOW_CLOCK : 1);
}

static void drive(struct mpsse_engine *engine, enum mpsse_byte byte, picos at)
{
    engine->pins->set(engine->pins, at, engine->first_pin + 8 * (int)byte, engine->value[byte],
                      engine->direction[byte] & ~(engine->value[byte] & engine->open_drain[byte]));
}

static uint8_t look(struct mpsse_engine *engine, enum mpsse_byte byte)
{
    return engine->pins->get(engine->pins, engine->time, engine->first_pin + 8 * (int)byte);
}

void mpsse_engine_reset(struct mpsse_engine *engine)
{
    engine->shift_left = 0;
    engine->after_clocks = false;
    for (int byte = BYTE_LOW; byte <= BYTE_HIGH; byte++) {
        engine->direction[byte] = 0;
        drive(engine, byte, engine->time);
    }
}

static void put_data(struct mpsse_engine *engine, uint8_t opcode, uint8_t data, int bit)
{
    bool high = data & (opcode & SHIFT_LSB_FIRST ? 0x01 << bit : 0x80 >> bit);

    engine->value[BYTE_LOW] = (engine->value[BYTE_LOW] & ~MPSSE_OUT) | (high ? MPSSE_OUT : 0);
}

static uint8_t take_data(struct mpsse_engine *engine, uint8_t opcode, uint8_t taken)
{
    bool high =
        engine->loopback ? engine->value[BYTE_LOW] & MPSSE_OUT : look(engine, BYTE_LOW) & MPSSE_IN;

    return (uint8_t)(opcode & SHIFT_LSB_FIRST ? taken >> 1 | high << 7 : taken << 1 | high);
}

/* The clock rests at the level last set for half a period, then pulses. Opcode 0 only clocks. */
static uint8_t shift_bits(struct mpsse_engine *engine, uint8_t opcode, uint8_t data, int count)
{
    bool leading_falls = engine->value[BYTE_LOW] & MPSSE_CLOCK;
    bool writes = opcode & SHIFT_WRITE, reads = opcode & SHIFT_READ;
    bool writes_leading = writes && ((opcode & SHIFT_WRITE_ON_FALL) != 0) == leading_falls;
    bool reads_leading = ((opcode & SHIFT_READ_ON_FALL) != 0) == leading_falls;
    picos half = half_period(engine);
    uint8_t taken = 0;

    for (int bit = 0; bit < count; bit++) {
        if (writes && !writes_leading && (bit == 0 || engine->three_phase)) {
            put_data(engine, opcode, data, bit);
            drive(engine, BYTE_LOW, engine->time);
        }
        engine->time += half;
        if (reads && reads_leading)
            taken = take_data(engine, opcode, taken);
        if (writes_leading)
            put_data(engine, opcode, data, bit);
        engine->value[BYTE_LOW] ^= MPSSE_CLOCK;
        drive(engine, BYTE_LOW, engine->time);

        engine->time += half;
        if (reads && !reads_leading)
            taken = take_data(engine, opcode, taken);
        if (writes && !writes_leading && !engine->three_phase && bit + 1 < count)
            put_data(engine, opcode, data, bit + 1);
        engine->value[BYTE_LOW] ^= MPSSE_CLOCK;
        drive(engine, BYTE_LOW, engine->time + engine->distortion);
        if (engine->three_phase)
            engine->time += half;
    }
    engine->after_clocks = true;
    return taken;
}

static void clock_only(struct mpsse_engine *engine, int count)
{
    if (engine->direction[BYTE_LOW] & MPSSE_CLOCK)
        shift_bits(engine, 0, 0, count);
    else
        engine->time += count * (engine->three_phase ? 3 : 2) * half_period(engine);
    engine->after_clocks = true;
}

static void note_misuse(struct mpsse_engine *engine, const char *misuse)
{
    if (engine->misuse == NULL)
        engine->misuse = misuse;
}

static bool is_documented_shift(uint8_t opcode)
{
    bool write_on_fall = opcode & SHIFT_WRITE_ON_FALL, read_on_fall = opcode & SHIFT_READ_ON_FALL;

    if (opcode & ~SHIFT_FLAGS)
        return false;
    if ((opcode & SHIFT_WRITE) && (opcode & SHIFT_READ))
        return write_on_fall != read_on_fall;
    return opcode & SHIFT_WRITE ? !read_on_fall : (opcode & SHIFT_READ) && !write_on_fall;
}

static size_t command_size(uint8_t opcode)
{
    if (is_documented_shift(opcode))
        return (opcode & SHIFT_BITS) && !(opcode & SHIFT_WRITE) ? 2 : 3;
    if (opcode == OP_SET_LOW || opcode == OP_SET_HIGH || opcode == OP_DIVISOR ||
        opcode == OP_CLOCK_BYTES || opcode == OP_OPEN_DRAIN)
        return 3;
    return opcode == OP_CLOCK_BITS ? 2 : 1;
}

static int bit_count(struct mpsse_engine *engine, uint8_t length)
{
    if (length >= MPSSE_MAX_BITS)
        note_misuse(engine, "a bit-mode command asked for more than eight clocks");
    return length % MPSSE_MAX_BITS + 1;
}

static void reply(struct mpsse_result *result, uint8_t byte)
{
    result->reply[result->reply_count++] = byte;
}

static struct mpsse_result continue_shift(struct mpsse_engine *engine, const uint8_t *bytes,
                                          size_t count)
{
    uint8_t opcode = engine->shift_opcode;
    struct mpsse_result result = {.used = opcode & SHIFT_WRITE ? 1 : 0};

    if (count < result.used)
        return result;
    engine->time += scaled(engine, engine->step / 6);
    uint8_t taken = shift_bits(engine, opcode, result.used ? bytes[0] : 0, 8);
    if (opcode & SHIFT_READ)
        reply(&result, taken);
    engine->shift_left--;
    result.ran = true;
    return result;
}

static void start_shift(struct mpsse_engine *engine, const uint8_t *bytes,
                        struct mpsse_result *result)
{
    uint8_t opcode = bytes[0];

    fetch(engine, (int)result->used + 1);
    if (!(opcode & SHIFT_BITS)) {
        engine->shift_opcode = opcode;
        engine->shift_left = (size_t)(bytes[1] | bytes[2] << 8) + 1;
        return;
    }
    uint8_t taken = shift_bits(engine, opcode, opcode & SHIFT_WRITE ? bytes[2] : 0,
                               bit_count(engine, bytes[1]));
    if (opcode & SHIFT_READ)
        reply(result, taken);
}

static void run_setting(struct mpsse_engine *engine, uint8_t opcode, struct mpsse_result *result)
{
    fetch(engine, 1);
    if (opcode == OP_LOOPBACK_ON || opcode == OP_LOOPBACK_OFF) {
        engine->loopback = opcode == OP_LOOPBACK_ON;
    } else if (opcode == OP_DIVIDE_BY_5_ON || opcode == OP_DIVIDE_BY_5_OFF) {
        engine->divide_by_5 = opcode == OP_DIVIDE_BY_5_ON;
    } else if (opcode == OP_THREE_PHASE_ON || opcode == OP_THREE_PHASE_OFF) {
        engine->three_phase = opcode == OP_THREE_PHASE_ON;
    } else if (opcode == OP_SEND_NOW) {
        result->send_now = true;
    } else if (opcode != OP_ADAPTIVE_OFF) {
        if (opcode != OP_ECHO_A && opcode != OP_ECHO_B)
            note_misuse(engine, "an opcode was sent that is not documented, or not simulated");
        reply(result, REPLY_BAD_COMMAND);
        reply(result, opcode);
    }
}

struct mpsse_result mpsse_engine_run(struct mpsse_engine *engine, const uint8_t *bytes,
                                     size_t count)
{
    if (engine->shift_left > 0)
        return continue_shift(engine, bytes, count);
    if (count == 0 || count < command_size(bytes[0]))
        return (struct mpsse_result){0};

    uint8_t opcode = bytes[0];
    struct mpsse_result result = {.ran = true, .used = command_size(opcode)};
    enum mpsse_byte byte = opcode == OP_SET_LOW || opcode == OP_GET_LOW ? BYTE_LOW : BYTE_HIGH;

    if (opcode == OP_SET_LOW || opcode == OP_SET_HIGH) {
        fetch(engine, 3);
        if (engine->value[byte] == bytes[1] && engine->direction[byte] == bytes[2])
            return result;
        engine->value[byte] = bytes[1];
        engine->direction[byte] = bytes[2];
        drive(engine, byte, engine->time);
    } else if (opcode == OP_GET_LOW || opcode == OP_GET_HIGH) {
        fetch(engine, engine->read_bytes);
        reply(&result, look(engine, byte));
    } else if (opcode == OP_DIVISOR) {
        fetch(engine, 3);
        engine->divisor = bytes[1] | bytes[2] << 8;
    } else if (opcode == OP_OPEN_DRAIN) {
        fetch(engine, 3);
        memcpy(engine->open_drain, &bytes[1], sizeof engine->open_drain);
    } else if (opcode == OP_CLOCK_BITS) {
        fetch(engine, 3);
        clock_only(engine, bit_count(engine, bytes[1]));
    } else if (opcode == OP_CLOCK_BYTES) {
        fetch(engine, 4);
        clock_only(engine, 8 * ((bytes[1] | bytes[2] << 8) + 1));
    } else if (is_documented_shift(opcode)) {
        start_shift(engine, bytes, &result);
    } else {
        run_setting(engine, opcode, &result);
    }
    return result;
}
