package org.adit.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.server.net.ServerSettings;
import org.adit.server.present.HtmlReport;
import org.adit.server.present.WebAssets;
import org.adit.server.service.Failures;
import org.adit.server.service.query.Arguments;

/** Says what answers a request. Any thread may call. */
record Routes(Guard guard, VerbRoute verbs, HeldUploads uploads, ServerSettings settings) {
    private static final String API = "/api/";
    private static final String UPLOADS = "/api/uploads";
    private static final String AS_TABLE = "/table";

    void answer(Exchange exchange) {
        String status;
        try {
            status = route(exchange);
        } catch (RuntimeException | Error e) {
            AditException failure = Failures.explain(e);
            exchange.fail(failure);
            status = "ERR " + failure.code();
        }
        if (exchange.request.uri().startsWith(API)) {
            settings.log(
                    exchange.client(),
                    exchange.request.method() + " " + exchange.request.uri().replaceFirst("(?s)(?<=/uploads)/.*", ""),
                    status,
                    exchange.cancellation.elapsed());
        }
    }

    /** Returns the outcome for the log. */
    private String route(Exchange exchange) {
        HttpRequest request = exchange.request;
        if (request.decoderResult().isFailure()) {
            throw Arguments.bad(
                    "this is no HTTP request, or its headers are too long; the text protocol has a port of its own");
        }
        String hostName = guard.checkHost(request.headers());
        QueryStringDecoder address = new QueryStringDecoder(request.uri());
        String path = address.rawPath();
        if (!path.startsWith(API)) {
            require(request, request.method().equals(HttpMethod.HEAD) ? HttpMethod.HEAD : HttpMethod.GET);
            serveAsset(path.equals("/") ? "index.html" : path.substring(Math.min(1, path.length())), exchange);
            return "OK";
        }
        guard.checkCaller(request.headers());
        if (path.startsWith(UPLOADS + "/")
                && path.substring(UPLOADS.length() + 1).endsWith(AS_TABLE)) {
            require(request, HttpMethod.POST);
            exchange.readBody(ignored -> {});
            Events events = new Events(exchange, false);
            uploads.use(
                    path.substring(UPLOADS.length() + 1, path.length() - AS_TABLE.length()),
                    session -> exchange.writeLine(new TreeMap<>(Map.of(
                            "table",
                            session.holdUpload(exchange.cancellation, events),
                            "warnings",
                            events.warnings()))));
            return "OK";
        }
        if (path.startsWith(UPLOADS + "/")
                && request.method().equals(HttpMethod.POST)
                && !address.rawQuery().isEmpty()) {
            String id = path.substring(UPLOADS.length() + 1);
            uploads.add(id, fileName(address), exchange);
            exchange.writeLine(Map.of("upload", id));
            return "OK";
        }
        if (path.startsWith(UPLOADS + "/")) {
            require(request, HttpMethod.DELETE);
            uploads.discard(path.substring(UPLOADS.length() + 1));
            exchange.writeLine(Map.of());
            return "OK";
        }
        require(request, HttpMethod.POST);
        if (path.equals(UPLOADS)) {
            exchange.writeLine(Map.of("upload", uploads.receive(fileName(address), exchange)));
            return "OK";
        }
        return verbs.run(path.substring(API.length()), hostName, exchange);
    }

    private static String fileName(QueryStringDecoder address) {
        try {
            List<String> names = address.parameters().getOrDefault("name", List.of());
            if (names.size() == 1 && !names.getFirst().isEmpty()) {
                return names.getFirst();
            }
        } catch (IllegalArgumentException malformed) {
            throw Arguments.bad("the file's name is not URL-encoded; write % as %25");
        }
        throw Arguments.bad("an upload needs its file's name, as in " + UPLOADS + "?name=sales.csv");
    }

    private static void require(HttpRequest request, HttpMethod method) {
        if (!request.method().equals(method)) {
            throw Arguments.bad("this address takes " + method + ", not "
                    + Wording.shorten(request.method().name()));
        }
    }

    private static void serveAsset(String name, Exchange exchange) {
        byte[] bytes = (name.equals(HtmlReport.BLANK) ? Optional.of(HtmlReport.blank()) : WebAssets.find(name))
                .orElseThrow(() -> new AditException(
                        ErrorCode.UNKNOWN_NAME,
                        "there is no page /" + Wording.shorten(name) + "; the workbench is at /"))
                .getBytes(UTF_8);
        exchange.readBody(ignored -> {});
        exchange.setType(WebAssets.typeOf(name));
        exchange.write(bytes, 0, bytes.length);
    }
}
