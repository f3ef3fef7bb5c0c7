package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.server.present.JsonOutput;
import org.adit.server.session.Host;
import org.adit.server.storage.Disk;
import org.adit.server.web.WebServer;

/** Asks a private engine what a notebook asks first, and then runs {@link Rehearsal}, for the cache that a package brings. */
public final class EngineRehearsal {
    private static final Pattern VALUE = Pattern.compile("\"(?:upload|table)\":\"([^\"]+)");

    private EngineRehearsal() {}

    /** Takes an empty folder. */
    public static void main(String[] arguments) throws IOException {
        ByteArrayOutputStream frame = new ByteArrayOutputStream();
        Console console = new Console(
                InputStream.nullInputStream(),
                frame,
                System.err,
                false,
                false,
                false,
                Map.of("ADIT_DATA", arguments[0]));
        try (Host host = PrivateEngine.host(console);
                WebServer server = PrivateEngine.serve(console, host)) {
            for (List<String> question : List.of(List.of("insurance", "accident=yes"), List.of("orders", "amount"))) {
                frame.reset();
                new Cli(console, Disk.LOCAL).run(List.of("generate", question.getFirst(), "--format", "arrow"));
                String upload = post(server, "uploads?name=frame.arrow", frame.toByteArray());
                String table = post(server, "uploads/" + upload + "/table", new byte[0]);
                Map<String, String> call =
                        Map.of("source", table, "target", question.getLast(), "format", "events+arrow");
                post(server, "rules", JsonOutput.text(call).getBytes(UTF_8));
            }
        }
        Rehearsal.main(arguments);
    }

    /** Returns the name that the answer gives, if any. */
    private static String post(WebServer server, String path, byte[] body) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            String head = "POST /api/" + path + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: "
                    + body.length + "\r\n\r\n";
            socket.getOutputStream().write(head.getBytes(UTF_8));
            socket.getOutputStream().write(body);
            String answer = new String(socket.getInputStream().readAllBytes(), UTF_8);
            if (!answer.startsWith("HTTP/1.1 200") || answer.contains("{\"error\"")) {
                throw new IllegalStateException("failed: " + path + ": " + answer);
            }
            Matcher value = VALUE.matcher(answer);
            return value.find() ? value.group(1) : "";
        }
    }
}
