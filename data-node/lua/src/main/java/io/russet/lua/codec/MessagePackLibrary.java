package io.russet.lua.codec;

import io.russet.lua.value.Meter;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Native;
import io.russet.lua.vm.Values;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The table {@code cmsgpack}. */
public final class MessagePackLibrary {
    private MessagePackLibrary() {}

    public static Table open(Meter meter) {
        return new Table(meter)
                .with("pack", new Native(MessagePackWriter::pack))
                .with("unpack", new Native(args -> unpack(args, 0, 0)))
                .with("unpack_one", new Native(args -> unpack(args, 1, args.intValue(2, 0))))
                .with("unpack_limit", new Native(args -> unpack(args, args.intValue(2), args.intValue(3, 0))))
                .with("_NAME", Text.of("cmsgpack"))
                .with("_VERSION", Text.of("lua-cmsgpack 0.4.0"));
    }

    /** With neither a limit nor an offset it gives all values. Otherwise the next offset comes first, or -1 at the end. */
    private static @Nullable Object unpack(Args args, int limit, int offset) {
        Text data = args.text(1);
        if (limit < 0 || offset < 0) {
            throw args.error(
                    "Invalid request to unpack with offset of " + offset + " and limit of " + data.length() + ".");
        }
        if (offset > data.length()) {
            throw args.error("Start offset " + offset + " greater than input length " + data.length() + ".");
        }
        boolean all = limit == 0 && offset == 0;
        return args.meter().build(() -> {
            MessagePackReader reader = new MessagePackReader(args, data, offset);
            List<@Nullable Object> values = new ArrayList<>();
            while (reader.position() < data.length() && (all || values.size() < limit)) {
                if (values.size() == Args.MAX_RESULTS) {
                    throw args.error(
                            "stack overflow (too many return values at once; use unpack_one or unpack_limit instead.)");
                }
                values.add(reader.value(0));
            }
            return all
                    ? values.toArray()
                    : Values.prepend(
                            reader.position() < data.length() ? (double) reader.position() : -1.0, values.toArray());
        });
    }
}
