package org.adit.server.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.server.storage.IoFailure;
import org.jspecify.annotations.Nullable;

/**
 * A file as UTF-8 without a byte-order mark, but not yet checked.
 *
 * @param encoding what it is being decoded from
 * @param isNamed whether the user said so
 */
public record TextInput(String name, InputStream bytes, Charset encoding, boolean isNamed) {
    /**
     * The encoding is that of a byte-order mark, or else the user's, or else UTF-16 if the zero bytes suggest it, or
     * else UTF-8.
     */
    public static TextInput open(String name, InputStream raw, @Nullable Charset named) throws IOException {
        PushbackInputStream input = new PushbackInputStream(raw, Encodings.SAMPLE_BYTES);
        byte[] head = input.readNBytes(Encodings.SAMPLE_BYTES);
        int mark = HexFormat.of().formatHex(head, 0, Math.min(3, head.length)).equals("efbbbf") ? 3 : 0;
        input.unread(head, mark, head.length - mark);
        Charset encoding =
                mark > 0 ? UTF_8 : Encodings.byMark(head).orElse(named != null ? named : Encodings.byZeros(head));
        if (named == null && encoding.equals(UTF_8) && Encodings.isBinary(head)) {
            throw new AditException(ErrorCode.BAD_INPUT, name + " " + EncodingRepair.BINARY);
        }
        return new TextInput(
                name,
                encoding.equals(UTF_8) ? input : new Transcoder(new InputStreamReader(input, encoding.newDecoder())),
                encoding,
                named != null);
    }

    public TextInput withBytes(InputStream others) {
        return new TextInput(name, others, encoding, isNamed);
    }

    public static AditException unreadable(String name, IOException failure) {
        return failure instanceof CharacterCodingException
                ? new AditException(
                        ErrorCode.BAD_INPUT,
                        name + " is not in the encoding it was read with; name the right --encoding",
                        failure)
                : IoFailure.of("read", name, failure);
    }
}
