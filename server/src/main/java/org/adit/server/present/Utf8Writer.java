package org.adit.server.present;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;

/** A buffered writer that also takes text which is already in UTF-8. */
public final class Utf8Writer extends BufferedWriter {
    private final OutputStream target;

    public Utf8Writer(OutputStream target) {
        super(new OutputStreamWriter(target, UTF_8), 1 << 16);
        this.target = target;
    }

    /** The stream below, for what is no text. */
    public OutputStream bytes() throws IOException {
        flush();
        return target;
    }

    /** Writes blocks of whole characters to any writer. One of this class does not decode them. */
    static void write(Iterable<ByteBuffer> blocks, Writer output) throws IOException {
        output.flush();
        for (ByteBuffer block : blocks) {
            if (output instanceof Utf8Writer direct) {
                direct.target.write(block.array(), block.arrayOffset() + block.position(), block.remaining());
            } else {
                output.append(UTF_8.decode(block));
            }
        }
    }
}
