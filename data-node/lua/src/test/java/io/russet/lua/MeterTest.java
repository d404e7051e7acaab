package io.russet.lua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.lua.library.Libraries;
import io.russet.lua.library.MathLibrary;
import io.russet.lua.value.Text;
import io.russet.lua.vm.Closure;
import io.russet.lua.vm.Lua;
import io.russet.lua.vm.Values;
import org.junit.jupiter.api.Test;

/** What programs mean is compared with other implementations, in the system tests. These are the limits. */
class MeterTest {
    private static final int LIMIT_BYTES = 4 << 20;

    private final Lua lua = new Lua(LIMIT_BYTES, census -> {});

    MeterTest() {
        lua.setGlobals(Libraries.open(lua, new MathLibrary()));
    }

    @Test
    void garbageCountsForNothing() {
        assertThat(run("local n = 0 for i = 1, 1000 do n = n + #{('x'):rep(100000)} end return n"))
                .isEqualTo(1000.0);
    }

    @Test
    void aStringCountsOnceHoweverOftenItIsHeld() {
        assertThat(
                        run(
                                "local s, t = ('x'):rep(1e6), {} for i = 1, 100 do t[i] = s end collectgarbage() return collectgarbage('count')"))
                .isInstanceOfSatisfying(
                        Double.class, kilobytes -> assertThat(kilobytes).isBetween(976.0, 1100.0));
    }

    @Test
    void catchingTheErrorGainsNoMemory() {
        Object kept =
                run("local t = {} for i = 1, 200 do pcall(function() t[#t + 1] = ('x'):rep(100000) end) end return #t");

        assertThat((Double) kept).isBetween(35.0, LIMIT_BYTES * 1.125 / 100_000);
    }

    @Test
    void memoryComesBackOnceItIsLetGo() {
        assertThat(run("pcall(function() local t while true do t = {t} end end) return #('x'):rep(3e6)"))
                .isEqualTo(3e6);
    }

    @Test
    void theHostEndsAProgramThatCatchesEveryError() {
        lua.meter.setHost(() -> {
            throw new IllegalStateException("enough");
        });

        assertThatThrownBy(() -> run("while true do xpcall(function() while true do end end, function() end) end"))
                .hasMessage("enough");
    }

    private Object run(String source) {
        return Values.first(lua.call(new Closure(lua.compile(Text.of(source), "=test"), lua.globals())));
    }
}
