package io.russet.storage;

import static io.russet.storage.Rig.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.hash.HashValue;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.list.ListValue;
import io.russet.storage.zset.SortedSetValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** A plain collection that makes the same random changes to itself and to a stored one. The stored one goes first. */
interface Model {
    List<Supplier<Model>> ALL = List.of(
            OfList::new,
            OfSet::new,
            OfIntegerSet::new,
            OfHash::new,
            OfSortedSet::new,
            OfCompressedList::new,
            ExpiringHashModel::new,
            StreamModel::new);

    void grow(Rig rig, Cell cell, int variety);

    void shrink(Rig rig, Cell cell, int variety);

    void verify(Cell cell);

    class OfList implements Model {
        private final List<String> model = new ArrayList<>();

        @Override
        public void grow(Rig rig, Cell cell, int variety) {
            String value = rig.element(variety / 4 + 1);
            int choice = rig.random.nextInt(4);
            int index = choice == 0 ? 0 : choice == 1 ? model.size() : rig.random.nextInt(model.size() + 1);
            if (choice == 3 && index < model.size()) {
                cell.list().set(index, bytes(value));
                model.set(index, value);
            } else if (choice < 2) {
                cell.list().expect(1, value.length());
                cell.list().push(choice == 0, bytes(value));
                model.add(index, value);
            } else {
                cell.list().add(index, bytes(value));
                model.add(index, value);
            }
        }

        @Override
        public void shrink(Rig rig, Cell cell, int variety) {
            ListValue list = cell.list();
            int choice = rig.random.nextInt(8);
            if (choice == 0 || model.isEmpty()) {
                String value = rig.element(variety / 4 + 1);
                boolean fromTail = rig.random.nextBoolean();
                long removed = list.removeEqual(bytes(value), 2, fromTail);
                int expected = 0;
                for (; expected < 2 && model.contains(value); expected++) {
                    model.remove(fromTail ? model.lastIndexOf(value) : model.indexOf(value));
                }
                assertThat(removed).isEqualTo(expected);
                return;
            }
            if (choice % 2 == 1 && choice < 5) {
                assertThat(list.pop(choice == 1)).hasToString(model.remove(choice == 1 ? 0 : model.size() - 1));
                return;
            }
            int count = 1 + (rig.random.nextInt(400) == 0 ? rig.random.nextInt(model.size()) / 2 : 0);
            int from =
                    choice < 3 ? 0 : choice < 5 ? model.size() - count : rig.random.nextInt(model.size() - count + 1);
            assertThat(list.get(from)).hasToString(model.get(from));
            list.remove(from, count);
            model.subList(from, from + count).clear();
        }

        @Override
        public void verify(Cell cell) {
            List<String> forwards = new ArrayList<>();
            List<String> backwards = new ArrayList<>();
            ListValue list = cell.list();
            list.walk(0, list.size(), false, element -> forwards.add(element.toString()));
            list.walk(list.size() - 1, list.size(), true, element -> backwards.add(element.toString()));
            Collections.reverse(backwards);
            assertThat(forwards).isEqualTo(model).isEqualTo(backwards);
            assertThat(cell.exists()).isEqualTo(!model.isEmpty());
        }
    }

    final class OfCompressedList extends OfList {
        @Override
        public void grow(Rig rig, Cell cell, int variety) {
            rig.keyspace.limits().listCompressDepth = variety < 1000 ? 2 : 1;
            super.grow(rig, cell, variety);
        }
    }

    class OfSet implements Model {
        private final Set<String> model = new HashSet<>();

        String member(Rig rig, int variety) {
            return rig.element(variety);
        }

        @Override
        public void grow(Rig rig, Cell cell, int variety) {
            String member = member(rig, variety);
            assertThat(cell.set().add(bytes(member))).isEqualTo(model.add(member));
        }

        @Override
        public void shrink(Rig rig, Cell cell, int variety) {
            String member = member(rig, variety);
            assertThat(cell.set().remove(bytes(member))).isEqualTo(model.remove(member));
        }

        @Override
        public void verify(Cell cell) {
            Set<String> found = new HashSet<>();
            cell.set().forEach(member -> found.add(member.toString()));
            assertThat(found).isEqualTo(model);
            assertThat(cell.set().size()).isEqualTo(model.size());
            assertThat(cell.exists()).isEqualTo(!model.isEmpty());
        }
    }

    final class OfIntegerSet extends OfSet {
        @Override
        String member(Rig rig, int variety) {
            long id = rig.random.nextInt(variety) - variety / 2;
            return Long.toString(id % 9 == 0 ? id << 40 : id % 7 == 0 ? id << 17 : id);
        }
    }

    final class OfHash implements Model {
        private final Map<String, String> model = new HashMap<>();

        @Override
        public void grow(Rig rig, Cell cell, int variety) {
            String field = rig.element(variety);
            String value = rig.element(variety);
            assertThat(cell.hash().put(bytes(field), bytes(value))).isEqualTo(model.put(field, value) == null);
        }

        @Override
        public void shrink(Rig rig, Cell cell, int variety) {
            String field = rig.element(variety);
            Bytes value = cell.hash().get(bytes(field));
            assertThat(value == null ? null : value.toString()).isEqualTo(model.get(field));
            assertThat(cell.hash().remove(bytes(field))).isEqualTo(model.remove(field) != null);
        }

        @Override
        public void verify(Cell cell) {
            Map<String, String> found = new HashMap<>();
            HashValue hash = cell.hash();
            hash.forEach(
                    field -> found.put(field.toString(), hash.visitedValue().toString()) == null);
            assertThat(found).isEqualTo(model);
            assertThat(hash.size()).isEqualTo(model.size());
            assertThat(cell.exists()).isEqualTo(!model.isEmpty());
        }
    }

    final class OfSortedSet implements Model {
        private final Map<String, Double> scores = new HashMap<>();
        private final List<String> order = new ArrayList<>();
        private final Comparator<String> byScore =
                Comparator.<String, Double>comparing(scores::get).thenComparing(Comparator.naturalOrder());

        @Override
        public void grow(Rig rig, Cell cell, int variety) {
            String member = rig.element(variety);
            double score = switch (rig.random.nextInt(8)) {
                case 0 -> Double.POSITIVE_INFINITY;
                case 1, 2 -> rig.random.nextGaussian() * 1e18;
                case 3, 4 -> rig.random.nextGaussian();
                default -> rig.random.nextInt(9) - 4;
            };
            Double old = cell.sortedSet().put(bytes(member), score);
            assertThat(old.isNaN() ? null : old).isEqualTo(scores.get(member));
            forget(member);
            scores.put(member, score);
            int rank = ~Collections.binarySearch(order, member, byScore);
            order.add(rank, member);
            assertThat(cell.sortedSet().rank(bytes(member), score)).isEqualTo(rank);
        }

        @Override
        public void shrink(Rig rig, Cell cell, int variety) {
            if (order.isEmpty() || rig.random.nextInt(10) > 0) {
                String member = rig.element(variety);
                assertThat(cell.sortedSet().remove(bytes(member))).isEqualTo(forget(member));
                return;
            }
            int from = rig.random.nextInt(order.size());
            int count = Math.min(order.size() - from, 1 + rig.random.nextInt(5));
            cell.sortedSet().removeRanks(from, count);
            List.copyOf(order.subList(from, from + count)).forEach(this::forget);
        }

        @Override
        public void verify(Cell cell) {
            SortedSetValue set = cell.sortedSet();
            List<String> upwards = new ArrayList<>();
            List<String> downwards = new ArrayList<>();
            set.walk(
                    0,
                    set.size(),
                    false,
                    m -> upwards.add(m.toString()) && set.visitedScore() == scores.get(m.toString()));
            set.walk(set.size() - 1, set.size(), true, member -> downwards.add(member.toString()));
            Collections.reverse(downwards);
            assertThat(upwards).isEqualTo(order).isEqualTo(downwards);
            assertThat(set.countBelow(1, false))
                    .isEqualTo(scores.values().stream().filter(s -> s < 1).count());
            assertThat(set.countBelow(1, true))
                    .isEqualTo(scores.values().stream().filter(s -> s <= 1).count());
            assertThat(cell.exists()).isEqualTo(!order.isEmpty());
        }

        private boolean forget(String member) {
            if (scores.containsKey(member)) {
                order.remove(Collections.binarySearch(order, member, byScore));
            }
            return scores.remove(member) != null;
        }
    }
}
