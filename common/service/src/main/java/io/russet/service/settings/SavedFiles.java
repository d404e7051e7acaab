package io.russet.service.settings;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.russet.protocol.config.ConfigText;
import io.russet.protocol.config.FileText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.Collectors;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;

/** Gives Spring a properties file in the one form that it reads, Latin-1 with escapes, however an editor has saved it. */
final class SavedFiles extends DefaultResourceLoader {
    private static final int MAX_BYTES = 1 << 20;

    @Override
    public Resource getResource(String location) {
        Resource found = super.getResource(location);
        try {
            return found.isFile() && location.endsWith(".properties")
                    ? new Escaped(found.getFile().getPath())
                    : found;
        } catch (IOException e) {
            return found;
        }
    }

    private static final class Escaped extends FileSystemResource {
        Escaped(String path) {
            super(path);
        }

        @Override
        public InputStream getInputStream() throws IOException {
            byte[] content;
            try (InputStream file = super.getInputStream()) {
                content = file.readNBytes(MAX_BYTES + 1);
            }
            if (content.length > MAX_BYTES) {
                throw new IOException(getPath() + ": expected at most " + MAX_BYTES + " bytes");
            }
            String bytes = String.join("\n", FileText.plainLines(getPath(), content));
            String text = ConfigText.decode(bytes);
            return new ByteArrayInputStream((ConfigText.encode(text).equals(bytes) ? text : bytes)
                    .chars()
                    .mapToObj(c -> c < 0x80 ? Character.toString(c) : "\\u%04x".formatted(c))
                    .collect(Collectors.joining())
                    .getBytes(US_ASCII));
        }
    }
}
