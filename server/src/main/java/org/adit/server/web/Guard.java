package org.adit.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.NetUtil;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.server.net.ServerSettings;

/** Keeps other sites, and callers without the token, from driving the server. */
final class Guard {
    private static final Pattern HOST = Pattern.compile("(\\[[0-9a-f:.]+]|[a-z0-9._-]+)(?::\\d{1,5})?");
    private static final String BEARER = "Bearer ";

    private final ServerSettings settings;
    private final Set<String> names;

    Guard(ServerSettings settings, List<String> hostNames) {
        this.settings = settings;
        this.names = Stream.concat(Stream.of("localhost", settings.host()), hostNames.stream())
                .map(name -> name.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }

    /** Returns the name that was asked for. Another site can point a name of its own at this machine, but not an address. */
    String checkHost(HttpHeaders headers) {
        List<String> hosts = headers.getAll("Host");
        Matcher host = HOST.matcher(hosts.size() == 1 ? hosts.getFirst().toLowerCase(Locale.ROOT) : "");
        if (!host.matches()
                || !(names.contains(host.group(1))
                        || NetUtil.isValidIpV4Address(host.group(1))
                        || NetUtil.isValidIpV6Address(host.group(1)))) {
            throw new AditException(
                    ErrorCode.FORBIDDEN,
                    "this server does not answer to the name '" + Wording.shorten(String.join(", ", hosts))
                            + "'; use its address, or start it with --web-name NAME");
        }
        return host.group(1);
    }

    void checkCaller(HttpHeaders headers) {
        String origin = headers.get("Origin");
        if ((origin != null
                        && Stream.of("http://", "https://")
                                .noneMatch(scheme -> origin.equalsIgnoreCase(scheme + headers.get("Host"))))
                || !headers.get("Sec-Fetch-Site", "none").matches("same-origin|none")) {
            throw new AditException(
                    ErrorCode.FORBIDDEN, "a page of another site may not call this server; open the server's own page");
        }
        String given = headers.get("Authorization", "");
        // Netty reads a header's bytes as Latin-1.
        if (!settings.accepts(
                given.regionMatches(true, 0, BEARER, 0, BEARER.length())
                        ? new String(given.substring(BEARER.length()).getBytes(StandardCharsets.ISO_8859_1), UTF_8)
                        : "")) {
            throw new AditException(
                    ErrorCode.UNAUTHORIZED, "this server needs its token; send the header Authorization: Bearer TOKEN");
        }
    }
}
