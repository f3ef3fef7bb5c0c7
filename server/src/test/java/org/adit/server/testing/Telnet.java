package org.adit.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;

/** The protocol over a bare socket, with none of the client's code. */
public final class Telnet implements AutoCloseable {
    public final Socket socket;
    public final String greeting;

    private final BufferedReader lines;

    public Telnet(int port) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(30_000);
        lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
        greeting = lines.readLine();
    }

    public void send(String text) throws IOException {
        socket.getOutputStream().write((text + "\r\n").getBytes(UTF_8));
    }

    /** The next reply without the lines that depend on time; what there is of it if the server hangs up. */
    public String reply() throws IOException {
        StringBuilder reply = new StringBuilder();
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            if (!line.startsWith("~ progress") && !line.startsWith("~ working")) {
                reply.append(line).append('\n');
            }
            if (line.startsWith("OK") || line.startsWith("ERR")) {
                break;
            }
        }
        return reply.toString();
    }

    public String ask(String statement) throws IOException {
        send(statement);
        return reply();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
