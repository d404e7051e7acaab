package io.russet.storage;

import static io.russet.storage.Rig.bytes;
import static io.russet.storage.value.ValueSlot.NO_DEADLINE;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.storage.hash.HashValue;
import io.russet.storage.keyspace.Cell;
import java.util.HashMap;
import java.util.Map;

/** A hash whose fields gain and lose deadlines, none of which comes. */
final class ExpiringHashModel implements Model {
    private final Map<String, String> values = new HashMap<>();
    private final Map<String, Long> deadlines = new HashMap<>();

    @Override
    public void grow(Rig rig, Cell cell, int variety) {
        String field = rig.element(variety);
        String value = rig.element(variety);
        int choice = rig.random.nextInt(4);
        if (choice < 2 && values.containsKey(field)) {
            long deadlineMs = choice == 0 ? Rig.START_MS + rig.random.nextInt(50) : HashValue.MAX_DEADLINE_MS;
            cell.hash().setDeadline(bytes(field), deadlineMs);
            deadlines.put(field, deadlineMs);
        } else if (choice == 2) {
            assertThat(cell.hash().update(bytes(field), bytes(value))).isEqualTo(values.put(field, value) == null);
        } else {
            assertThat(cell.hash().put(bytes(field), bytes(value))).isEqualTo(values.put(field, value) == null);
            deadlines.remove(field);
        }
    }

    @Override
    public void shrink(Rig rig, Cell cell, int variety) {
        String field = rig.element(variety);
        assertThat(cell.hash().deadlineMs(bytes(field))).isEqualTo(deadlines.getOrDefault(field, NO_DEADLINE));
        if (deadlines.remove(field) != null && rig.random.nextBoolean()) {
            cell.hash().setDeadline(bytes(field), NO_DEADLINE);
        } else {
            assertThat(cell.hash().remove(bytes(field))).isEqualTo(values.remove(field) != null);
        }
    }

    @Override
    public void verify(Cell cell) {
        Map<String, String> foundValues = new HashMap<>();
        Map<String, Long> foundDeadlines = new HashMap<>();
        HashValue hash = cell.hash();
        hash.forEach(field -> {
            if (hash.visitedDeadlineMs() != NO_DEADLINE) {
                foundDeadlines.put(field.toString(), hash.visitedDeadlineMs());
            }
            return foundValues.put(field.toString(), hash.visitedValue().toString()) == null;
        });
        assertThat(foundValues).isEqualTo(values);
        assertThat(foundDeadlines).isEqualTo(deadlines);
        assertThat(hash.earliestDeadlineMs())
                .isEqualTo(deadlines.values().stream().reduce(Long.MAX_VALUE, Math::min));
        assertThat(cell.layout().expiresFields()).isEqualTo(!deadlines.isEmpty());
        assertThat(cell.exists()).isEqualTo(!values.isEmpty());
    }
}
