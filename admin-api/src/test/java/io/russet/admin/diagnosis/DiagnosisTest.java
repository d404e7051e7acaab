package io.russet.admin.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.admin.survey.Picture;
import io.russet.admin.survey.Reading;
import io.russet.protocol.client.Info;
import io.russet.protocol.client.View;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosisTest {
    private static final String PRIMARY = "role:master master_repl_offset:90000000 ";
    private static final String REPLICA =
            "role:slave master_host:a master_port:1 master_link_status:up master_repl_offset:90000000 ";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                                          | ''                       | ''
            ''                                                          | master_link_status:down  | WARNING NO_REPLICA a:1, WARNING LINK_DOWN b:1
            ''                                                          | master_repl_offset:1     | WARNING LAG b:1
            maxmemory:100 used_memory:89                                | ''                       | ''
            maxmemory:100 used_memory:90                                | ''                       | WARNING MEMORY a:1
            allocator_capacity:100 used_memory:100                      | ''                       | CRITICAL MEMORY a:1
            maxmemory:100 used_memory:100 maxmemory_policy:allkeys-lru  | ''                       | ''
            aof_last_bgrewrite_status:err                               | rdb_last_bgsave_status:err | CRITICAL SAVE_FAILING b:1, WARNING SAVE_FAILING a:1
            """)
    void aPairIsJudgedByItsInfo(String primary, String replica, String findings) {
        assertThat(String.join(
                        ", ", examine(Map.of(), reading("a:1", PRIMARY + primary), reading("b:1", REPLICA + replica))))
                .isEqualTo(findings);
    }

    @Test
    void aShardIsHotIfItHasTwiceTheOthersRequestsAndThoseAreMany() {
        Reading[] shards = {shard("a", null), shard("b", null), shard("c", null)};

        assertThat(examine(Map.of("a:1", 3000.0, "b:1", 1400.0, "c:1", 1400.0), shards))
                .filteredOn(finding -> finding.contains("HOT"))
                .containsExactly("WARNING HOT_SHARD a:1");
        assertThat(examine(Map.of("a:1", 3000.0, "b:1", 1600.0, "c:1", 1600.0), shards))
                .noneMatch(finding -> finding.contains("HOT"));
        assertThat(examine(Map.of("a:1", 100.0), shards)).noneMatch(finding -> finding.contains("HOT"));
    }

    @Test
    void aClusterHasLostItsQuorumWithHalfOfItsPrimaries() {
        assertThat(examine(Map.of(), shard("a", null), shard("b", null), shard("c", "gone")))
                .contains("CRITICAL NODE_DOWN c:1")
                .noneMatch(finding -> finding.contains("QUORUM"));
        assertThat(examine(Map.of(), shard("a", null), shard("b", "gone"), shard("c", "gone")))
                .contains("CRITICAL NO_QUORUM b:1 c:1");
    }

    @Test
    void aNodeThatItsClusterHasReplacedOwnsNothing() {
        Reading old = new Reading(
                "z:1",
                "gone",
                new Info("role:master"),
                View.parse("a z:1@2 myself,master - 0 0 1 connected 0-99"),
                false);

        assertThat(examine(Map.of(), old, shard("a", null), shard("b", null), shard("c", "gone")))
                .contains("WARNING NODE_DOWN z:1")
                .noneMatch(finding -> finding.contains("QUORUM"));
    }

    private static Reading shard(String name, String error) {
        String nodes = """
                a a:1@2 master - 0 0 1 connected 0-99
                b b:1@2 master - 0 0 2 connected 100-199
                c c:1@2 master - 0 0 3 connected 200-16383""".replace(name + ":1@2 ", name + ":1@2 myself,");
        return new Reading(name + ":1", error, new Info("role:master"), View.parse(nodes), false);
    }

    private static Reading reading(String id, String fields) {
        return new Reading(id, null, new Info(fields.replace(' ', '\n')), null, false);
    }

    private static List<String> examine(Map<String, Double> rates, Reading... nodes) {
        return Diagnosis.of(
                        new Picture(Instant.EPOCH, List.of(nodes), List.of(), List.of()),
                        id -> rates.getOrDefault(id, 0.0))
                .stream()
                .map(finding -> finding.severity() + " " + finding.code() + " " + String.join(" ", finding.nodes()))
                .toList();
    }
}
