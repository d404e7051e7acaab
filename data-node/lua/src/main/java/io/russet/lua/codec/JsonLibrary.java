package io.russet.lua.codec;

import io.russet.lua.value.Meter;
import io.russet.lua.value.Numbers;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.Userdata;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Native;
import java.util.Arrays;
import java.util.List;

/** The table {@code cjson}, by the manual of Lua CJSON 2.1. Its settings last until they are changed again. */
public final class JsonLibrary {
    /** No setting allows more, as each level takes some of the thread's stack. */
    static final int MAX_DEPTH = 1000;

    private static final List<String> SWITCH = List.of("off", "on");
    private static final List<String> SWITCH_OR_NULL = List.of("off", "on", "null");

    final Setting convertsSparse = new Setting(0, SWITCH);
    final Setting sparseRatio = new Setting(2, 0, Integer.MAX_VALUE);
    final Setting safeLength = new Setting(10, 0, Integer.MAX_VALUE);
    final Setting encodeDepth = new Setting(MAX_DEPTH, 1, Integer.MAX_VALUE);
    final Setting decodeDepth = new Setting(MAX_DEPTH, 1, Integer.MAX_VALUE);
    final Setting precision = new Setting(Numbers.DIGITS, 1, Numbers.DIGITS);
    final Setting encodesInvalid = new Setting(0, SWITCH_OR_NULL);
    final Setting decodesInvalid = new Setting(1, SWITCH);

    private JsonLibrary() {}

    public static Table open(Meter meter) {
        JsonLibrary json = new JsonLibrary();
        meter.charge(16L * Native.BYTES);
        return new Table(meter)
                .with("encode", new Native(args -> new JsonWriter(onlyOne(args), json).write()))
                .with("decode", new Native(args -> args.meter().build(new JsonReader(onlyOne(args), json)::read)))
                .with("encode_sparse_array", access(json.convertsSparse, json.sparseRatio, json.safeLength))
                .with("encode_max_depth", access(json.encodeDepth))
                .with("decode_max_depth", access(json.decodeDepth))
                .with("encode_number_precision", access(json.precision))
                .with("encode_keep_buffer", access(new Setting(1, SWITCH)))
                .with("encode_invalid_numbers", access(json.encodesInvalid))
                .with("decode_invalid_numbers", access(json.decodesInvalid))
                .with("new", new Native(args -> open(args.meter())))
                .with("null", Userdata.NULL)
                .with("_NAME", Text.of("cjson"))
                .with("_VERSION", Text.of("2.1.0"));
    }

    private static Args onlyOne(Args args) {
        args.check(args.count() == 1, 1, "expected 1 argument");
        return args;
    }

    /** A function that changes those for which it is given a value, and returns all. */
    private static Native access(Setting... settings) {
        return new Native(args -> {
            args.check(args.count() <= settings.length, settings.length + 1, "found too many arguments");
            Object[] values = new Object[settings.length];
            Arrays.setAll(values, i -> settings[i].update(args, i + 1));
            return values;
        });
    }

    /** A number in a range, or the index of a word. The first two words are also false and true. */
    static final class Setting {
        int value;

        private final List<String> words;
        private final int min;
        private final int max;

        Setting(int value, int min, int max) {
            this.value = value;
            this.min = min;
            this.max = max;
            words = List.of();
        }

        Setting(int value, List<String> words) {
            this.value = value;
            this.words = words;
            min = 0;
            max = words.size() - 1;
        }

        Object update(Args args, int index) {
            if (words.isEmpty()) {
                int wanted = args.intValue(index, value);
                args.check(wanted >= min && wanted <= max, 1, "expected integer between " + min + " and " + max);
                value = wanted;
                return (double) value;
            }
            if (args.get(index) != null) {
                value = args.get(index) instanceof Boolean on ? (on ? 1 : 0) : args.choice(index, words);
            }
            return value < 2 ? (Object) (value == 1) : Text.of(words.get(value));
        }
    }
}
