package io.russet.coordinator.api;

import io.russet.coordinator.model.Shape;
import io.russet.service.api.Input;
import io.russet.service.api.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Reads a shape from a request. Nothing is passed over, and every complaint names its field. */
final class ShapeReader {
    static final int MAX_BYTES = 256 * 1024;

    private static final List<String> FIELDS =
            List.of("shards", "replicasPerShard", "balanceBy", "weights", "exclude", "maxBytesPerSecond");
    private static final double MIN_WEIGHT = 0.01;
    private static final double MAX_WEIGHT = 100;
    private static final long MIN_RATE = 1024;

    private ShapeReader() {}

    static Shape read(byte[] body) {
        JsonNode json = Input.object(body, "{\"shards\":4,\"replicasPerShard\":1}");
        json.propertyNames().stream()
                .filter(name -> !FIELDS.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw Problem.inField(name, "a shape has only " + String.join(", ", FIELDS));
                });
        long rate = json.hasNonNull("maxBytesPerSecond") ? whole(json, "maxBytesPerSecond", 0, Long.MAX_VALUE) : 0;
        if (rate != 0 && rate < MIN_RATE) {
            throw Problem.inField("maxBytesPerSecond", "expected 0 for no limit, or at least " + MIN_RATE);
        }
        return new Shape(
                (int) whole(json, "shards", 1, Shape.MAX_SHARDS),
                (int) whole(json, "replicasPerShard", 0, Shape.MAX_REPLICAS),
                json.hasNonNull("balanceBy") ? measure(json.path("balanceBy")) : Shape.Measure.SLOTS,
                json.hasNonNull("weights") ? weights(json.path("weights")) : Map.of(),
                json.hasNonNull("exclude") ? names(json.path("exclude")) : List.of(),
                rate);
    }

    private static long whole(JsonNode json, String field, long least, long most) {
        return Input.number(
                field, json.path(field).isIntegralNumber() ? json.path(field).toString() : "", least, most);
    }

    private static Shape.Measure measure(JsonNode value) {
        return Arrays.stream(Shape.Measure.values())
                .filter(measure -> value.isString() && measure.name().equalsIgnoreCase(value.stringValue()))
                .findFirst()
                .orElseThrow(() -> Problem.inField("balanceBy", "expected SLOTS, BYTES or REQUESTS"));
    }

    private static Map<String, Double> weights(JsonNode value) {
        if (!value.isObject()
                || !value.valueStream()
                        .allMatch(each ->
                                each.isNumber() && each.asDouble(0) >= MIN_WEIGHT && each.asDouble(0) <= MAX_WEIGHT)) {
            throw Problem.inField("weights", "expected an object with a number from 0.01 to 100 for each node");
        }
        return value.propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().asDouble()));
    }

    private static List<String> names(JsonNode value) {
        if (!value.isArray()
                || !value.valueStream()
                        .allMatch(each -> each.isString() && !each.stringValue().isBlank())) {
            throw Problem.inField("exclude", "expected an array of node ids or addresses");
        }
        return value.valueStream().map(each -> each.stringValue().strip()).toList();
    }
}
