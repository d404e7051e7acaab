package io.russet.server.commands.key;

import static io.russet.server.command.KeyUse.READ;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Doubles;
import io.russet.server.changes.KeyCommandList;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.KeySpec;
import io.russet.server.command.KeyUse;
import io.russet.server.commands.common.KeyChanges;
import io.russet.server.commands.common.Span;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ElementVisitor;
import io.russet.storage.value.ValueType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** SORT and SORT_RO. */
public final class SortCommand {
    private SortCommand() {}

    /** {@code text} is what ALPHA orders by, and null sorts first. */
    private record Item(
            Bytes element, double score, @Nullable Bytes text) {}

    public static void declare(CommandTable table) {
        Declarations sorts = table.group(Category.SET, Category.SORTEDSET, Category.LIST, Category.DANGEROUS);
        KeySpec patterns = new KeySpec.Irregular(KeyUse.READ, request -> 0);
        KeySpec store = new KeySpec.Irregular(KeyUse.OVERWRITE, SortOptions::findStore);
        sorts.command("sort", -2, READ.at(1), patterns, store)
                .grows()
                .runs(call -> run(call, new SortOptions(call, true)));
        sorts.command("sort_ro", -2, READ.at(1), patterns).runs(call -> run(call, new SortOptions(call, false)));
    }

    private static void run(Call call, SortOptions options) {
        List<@Nullable Bytes> results = new ArrayList<>();
        Cell source = call.read(1);
        boolean hasOwnOrder = source.type() == ValueType.SET;
        for (Bytes element : chosen(call, options, source)) {
            if (options.gets.isEmpty()) {
                results.add(element);
            }
            for (SortPattern get : options.gets) {
                results.add(get.lookUp(call.db(), element));
            }
        }
        if (options.storeIndex == 0) {
            call.reply().array(results.size());
            results.forEach(call.reply()::bulkOrNil);
            return;
        }
        Cell stored = call.keyspace().scratch();
        for (Bytes result : results) {
            stored.list().add(stored.list().size(), result == null ? new Bytes() : result);
        }
        call.countChanges(results.size());
        if (call.isReplicating() && hasOwnOrder && options.by != null && options.alphabetical) {
            // Ties stay in the order of the set, which differs from node to node.
            Bytes target = call.arg(options.storeIndex);
            call.replicateAs("DEL", target);
            KeyCommandList pushes = new KeyCommandList(target, call::replicateAs);
            results.forEach(result -> pushes.element(result == null ? new Bytes() : result));
            pushes.flush();
        }
        KeyChanges.store(call, options.storeIndex, stored, results.size(), KeyEvent.SORTSTORE);
    }

    /** A set's own order differs from node to node. What is stored must not, so a set is then sorted even if told not to. */
    private static List<Bytes> chosen(Call call, SortOptions options, Cell source) {
        List<Bytes> elements = new ArrayList<>();
        ElementVisitor collect = element -> elements.add(element.copy());
        boolean isSet = source.type() == ValueType.SET;
        long size = isSet || source.type() == ValueType.SORTED_SET
                ? source.members().size()
                : source.list().size();
        Span window = options.window(size);
        if (options.unsorted && !isSet) {
            walk(
                    source,
                    options.descending ? size - 1 - window.from() : window.from(),
                    window.count(),
                    options.descending,
                    collect);
            return elements;
        }
        if (isSet) {
            source.set().forEach(collect);
        } else {
            walk(source, 0, size, false, collect);
        }
        if (isSet && (options.storeIndex != 0 || call.isInScript()) && options.unsorted) {
            elements.sort(
                    options.unsorted && options.descending ? Comparator.reverseOrder() : Comparator.naturalOrder());
        }
        List<Bytes> ordered = options.unsorted ? elements : sorted(call, options, elements);
        return ordered.subList((int) window.from(), (int) window.end());
    }

    private static void walk(Cell source, long from, long count, boolean backwards, ElementVisitor visitor) {
        if (source.type() == ValueType.SORTED_SET) {
            source.sortedSet().walk(from, count, backwards, visitor);
        } else {
            source.list().walk(from, count, backwards, visitor);
        }
    }

    private static List<Bytes> sorted(Call call, SortOptions options, List<Bytes> elements) {
        List<Item> items = new ArrayList<>(elements.size());
        boolean allNumbers = true;
        for (Bytes element : elements) {
            Bytes weight = options.by == null ? element : options.by.lookUp(call.db(), element);

            double score = options.alphabetical || weight == null ? 0 : score(weight);
            allNumbers &= !Double.isNaN(score);
            items.add(new Item(element, score, weight));
        }
        if (!allNumbers) {
            throw CommandError.of("One or more scores can't be converted into double");
        }
        Comparator<Item> order = options.alphabetical
                ? SortCommand::compareTexts
                : Comparator.comparingDouble(Item::score).thenComparing(Item::element);
        items.sort(options.descending ? order.reversed() : order);
        return items.stream().map(Item::element).toList();
    }

    /** NaN for what is no number, or too large or too small for a double. Both zeros are the same. */
    private static double score(Bytes weight) {
        double score = Doubles.parseLenient(weight);
        if (Double.isFinite(score) && Math.abs(score) >= Double.MIN_NORMAL) {
            return score;
        }
        double exact = weight.isEmpty()
                ? 0
                : Doubles.parse(Bytes.latin1(weight.toString().stripLeading()));
        return exact == 0 ? 0 : Double.isInfinite(exact) ? exact : Double.NaN;
    }

    private static int compareTexts(Item first, Item second) {
        if (first.text == null || second.text == null) {
            return Boolean.compare(first.text != null, second.text != null);
        }
        return first.text.compareTo(second.text);
    }
}
