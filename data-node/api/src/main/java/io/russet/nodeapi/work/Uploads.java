package io.russet.nodeapi.work;

import io.russet.nodeapi.link.Callers;
import io.russet.nodeapi.link.Target;
import io.russet.server.disk.Reasons;
import io.russet.service.api.Problem;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ServerHttpRequest;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Takes the file of a restore, one at a time. It lies on disk without a name, so not even a crash leaves it behind. */
public final class Uploads {
    private final Supplier<Path> directory;
    private final long maxBytes;
    private final Callers callers;
    private final Jobs jobs;
    private final Semaphore turn = new Semaphore(1);

    public Uploads(Supplier<Path> directory, long maxBytes, Callers callers, Jobs jobs) {
        this.directory = directory;
        this.maxBytes = maxBytes;
        this.callers = callers;
        this.jobs = jobs;
    }

    /** Answers with the plan of a dry run, or with the operation. The primaries are asked for once the file has come. */
    public Mono<ResponseEntity<Object>> restore(
            ServerHttpRequest request, Mono<List<Target>> primaries, Restore.Terms terms) {
        if (request.getHeaders().getContentLength() > maxBytes) {
            throw tooLarge();
        }
        jobs.requireIdle(Restore.KIND);
        return Mono.using(
                        Upload::new,
                        upload -> upload.receive(request)
                                .then(primaries)
                                .delayUntil(nodes -> Flux.fromIterable(nodes).flatMap(Target::requireAnswer))
                                .flatMap(nodes -> callers.run(
                                        () -> upload.use(new Restore(upload.reading, nodes, terms), terms.dryRun()))),
                        Upload::release)
                .onErrorMap(
                        IOException.class,
                        e -> new Problem(
                                HttpStatus.INSUFFICIENT_STORAGE, "The file could not be taken: " + Reasons.of(e)));
    }

    private Problem tooLarge() {
        return new Problem(HttpStatus.CONTENT_TOO_LARGE, "'body': expected at most " + maxBytes + " bytes")
                .with("field", "body");
    }

    private final class Upload {
        final FileChannel reading;

        private final AsynchronousFileChannel writing;

        /** The request, and later the job. */
        private int users = 1;

        private long bytes;

        Upload() throws IOException {
            if (!turn.tryAcquire()) {
                throw new Problem(HttpStatus.CONFLICT, "Another restore is under way").with("code", "BUSY");
            }
            try {
                Path file = Files.createTempFile(directory.get(), "temp-restore-", ".rdb");
                writing = AsynchronousFileChannel.open(file, StandardOpenOption.WRITE);
                reading = FileChannel.open(file);
                Files.delete(file);
            } catch (IOException | RuntimeException e) {
                turn.release();
                throw e;
            }
        }

        Mono<Void> receive(ServerHttpRequest request) {
            return DataBufferUtils.write(
                            request.getBody()
                                    .onErrorMap(e -> Problem.inField("body", "it has broken off"))
                                    .doOnNext(this::count),
                            writing)
                    .doOnNext(DataBufferUtils::release)
                    .then();
        }

        private void count(DataBuffer piece) {
            bytes += piece.readableByteCount();
            if (bytes > maxBytes) {
                throw tooLarge();
            }
        }

        ResponseEntity<Object> use(Restore restore, boolean dryRun) {
            Restore.Plan plan = restore.check();
            return dryRun
                    ? ResponseEntity.ok()
                            .contentType(MediaType.APPLICATION_JSON)
                            .body(plan)
                    : begin(restore).accepted();
        }

        private synchronized Job begin(Restore restore) {
            if (users == 0) {
                throw new Problem(HttpStatus.CONFLICT, "The request was abandoned");
            }
            Job job = jobs.start(Restore.KIND, progress -> {
                try {
                    return restore.perform(progress);
                } finally {
                    release();
                }
            });
            users++;
            return job;
        }

        /** Freeing a large file takes long. */
        synchronized void release() {
            if (--users == 0) {
                turn.release();
                Schedulers.boundedElastic().schedule(this::free);
            }
        }

        private void free() {
            try (reading) {
                writing.close();
            } catch (IOException e) {
                // Nothing of it is needed any more.
            }
        }
    }
}
