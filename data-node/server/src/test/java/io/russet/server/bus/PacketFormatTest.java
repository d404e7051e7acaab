package io.russet.server.bus;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.SlotSet;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** That these are Redis's bytes is shown by the mixed clusters in the system tests. */
class PacketFormatTest {
    private static final String ID = "a".repeat(40);
    private static final String OTHER = "b".repeat(40);
    private static final Endpoint ENDPOINT = new Endpoint("2001:db8::1", 65_535, 7000, 17_000);

    static List<Packet> packets() {
        Packet.Rumour rumour = new Packet.Rumour(OTHER, ENDPOINT, NodeFlag.SUSPECTED.when(true), 4_000_000_000L, 1);
        return List.of(
                packet(
                        Packet.Type.PING,
                        new Packet.News(List.of(rumour, rumour), "eight.ch", "name", OTHER, Map.of(OTHER, 60L))),
                packet(Packet.Type.MEET, new Packet.News(List.of(), "", "", "", Map.of())),
                packet(Packet.Type.FAIL, new Packet.Failure(OTHER)),
                packet(Packet.Type.PUBLISH_TO_SHARD, new Packet.Message(Bytes.latin1("c\0"), Bytes.latin1(""))),
                packet(Packet.Type.UPDATE, new Packet.Update(OTHER, 7, SlotSet.of(16_383, 16_383))),
                packet(Packet.Type.VOTE, new Packet.Empty()));
    }

    @ParameterizedTest
    @MethodSource("packets")
    void aPacketReadsAsItWasWritten(Packet packet) {
        for (boolean tls : List.of(false, true)) {
            assertThat(PacketReader.read(ByteBuffer.wrap(PacketWriter.write(packet, tls)), tls))
                    .isEqualTo(packet);
        }
    }

    /** Whatever is accepted has to survive being passed on. */
    @ParameterizedTest
    @MethodSource("packets")
    void aDamagedPacketIsRefusedOrHarmless(Packet packet) {
        Random random = new Random(1);
        byte[] whole = PacketWriter.write(packet, false);
        int refused = 0;
        for (int i = 0; i < 3000; i++) {
            byte[] bytes = Arrays.copyOf(whole, i % 4 == 0 ? whole.length - 8 + random.nextInt(16) : whole.length);
            ByteBuffer.wrap(bytes).putInt(4, bytes.length);
            for (int j = random.nextInt(3); j >= 0; j--) {
                bytes[random.nextBoolean() ? random.nextInt(80) : random.nextInt(2128, bytes.length)] =
                        (byte) random.nextInt();
            }
            try {
                Packet read = PacketReader.read(ByteBuffer.wrap(bytes), false);
                assertThat(PacketReader.read(ByteBuffer.wrap(PacketWriter.write(read, false)), false)
                                .body())
                        .isEqualTo(read.body());
            } catch (PacketReader.MalformedException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1000, 2999);
    }

    private static Packet packet(Packet.Type type, Packet.Body body) {
        int marks = Mark.RUSSET.when(true)
                | Mark.PAUSED.when(true)
                | Mark.CLUSTER_DOWN.when(true)
                | Mark.YIELDING.when(true);
        return new Packet(
                type, new Claim(ID, OTHER, 9, 8, SlotSet.of(3, 9000)), ENDPOINT, 18, marks, 1L << 40, -5, body);
    }
}
