/** @import {Result} from "./result.js" */
import { addRows, parse, resultOf } from "./result.js";

/** @typedef {Record<string, unknown>} Options */
/** @typedef {{stage: string, done: number, total: number}} Progress */
/** @typedef {{signal?: AbortSignal, onProgress?: (progress: Progress) => void, onInterim?: (facts: any) => void}} Watch */
/** @typedef {Result & {verb: string, options: Options}} Answer */
/** The options that name uploaded files in a call. @typedef {{source: string[], upload: string}} Sent */

export class Failure extends Error {
  /** @param {{code: string, message: string}} error */
  constructor({ code, message }) {
    super(message);
    this.code = code;
  }
}

const lost = () => new Failure({ code: "CONNECTION", message: "the connection to the server was lost" });

/** @param {string} token */
export const useToken = (token) => sessionStorage.setItem("token", token);

function authorization() {
  // A header holds bytes.
  return `Bearer ${String.fromCharCode(...new TextEncoder().encode(sessionStorage.getItem("token") ?? ""))}`;
}

/** @param {string} body */
function failureOf(body) {
  // A proxy answers in words of its own when the server is away.
  return body.startsWith('{"error"') ? new Failure(JSON.parse(body).error) : lost();
}

/** @template T @param {Promise<T>} traffic */
function orLost(traffic) {
  return traffic.catch((error) => Promise.reject(error instanceof TypeError ? lost() : error));
}

/** @param {string} path @param {RequestInit} request */
async function send(path, request) {
  const response = await orLost(fetch(`api/${path}`, { ...request, headers: { Authorization: authorization() } }));
  if (!response.ok) throw failureOf(await orLost(response.text()));
  return response;
}

/** @param {Response} response */
async function* eventsOf(response) {
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  try {
    for (let part = await orLost(reader.read()); !part.done; part = await orLost(reader.read())) {
      const lines = part.value.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      for (const line of lines) {
        const event = parse(line);
        yield event;
        // Rows that are already here would otherwise be read without a pause for clicks.
        if (event.rows?.length >= 1000) await pause();
      }
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** Unlike a timer, a message is not slowed down in a hidden tab. */
function pause() {
  return new Promise((resume) => {
    const channel = new MessageChannel();
    channel.port1.onmessage = resume;
    channel.port2.postMessage(null);
  });
}

/**
 * @param {string} verb @param {Options} options @param {Watch} [watch]
 * @param {number} [mostRows] after these the work is cancelled
 * @returns {Promise<Answer>}
 */
export async function call(verb, options, { signal, onProgress, onInterim } = {}, mostRows = Infinity) {
  const body = JSON.stringify({ ...options, format: "events" });
  /** @type {string[]} */
  const warnings = [];
  let result;
  let isWhole = false;
  for await (const event of eventsOf(await send(verb, { method: "POST", body, signal }))) {
    signal?.throwIfAborted();
    if (event.error) throw new Failure(event.error);
    if (event.progress) onProgress?.(event.progress);
    if (event.interim) onInterim?.(event.interim);
    if (event.warning) warnings.push(event.warning);
    if (event.result) result = resultOf(event.result, warnings);
    if (event.rows && result) addRows(result, event.rows);
    isWhole = "end" in event || (result?.rows.splice(mostRows).length ?? 0) > 0;
    if (isWhole && !("end" in event)) break;
  }
  signal?.throwIfAborted();
  if (!result || !isWhole) throw lost();
  return { ...result, verb, options };
}

/** A file as the server writes it. @param {string} verb @param {Options} options @param {Watch} watch */
export async function download(verb, options, { signal }) {
  return orLost((await send(verb, { method: "POST", body: JSON.stringify(options), signal })).blob());
}

/** A report with marks in the place of its result. */
export async function blankReport() {
  const response = await orLost(fetch("blank-report.html"));
  if (!response.ok) throw lost();
  return orLost(response.text());
}

/** Sends files, to be read together. @param {File[]} files @param {Watch} watch @returns {Promise<Sent>} */
export async function upload(files, watch) {
  /** @type {Sent} */
  const sent = { source: [], upload: "" };
  for (const file of files) {
    // Files of two folders may have one name, and the second would take the place of the first.
    let name = file.name;
    for (let copy = 2; sent.source.includes(name); copy++) name = `${copy} ${file.name}`;
    sent.upload = await sendFile(
      file,
      `uploads${sent.upload && `/${sent.upload}`}?name=${encodeURIComponent(name)}`,
      watch,
    );
    sent.source.push(name);
  }
  return sent;
}

/** Unlike this, fetch reports no progress. @param {File} file @param {string} path @param {Watch} watch @returns {Promise<string>} */
function sendFile(file, path, { signal, onProgress }) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const request = new XMLHttpRequest();
    request.open("POST", `api/${path}`);
    request.setRequestHeader("Authorization", authorization());
    request.upload.onprogress = ({ loaded, total }) =>
      onProgress?.({ stage: `Sending ${file.name}`, done: loaded, total });
    request.onload = () =>
      request.status === 200
        ? resolve(JSON.parse(request.responseText).upload)
        : reject(failureOf(request.responseText));
    request.onerror = () => reject(lost());
    request.onabort = () => reject(signal?.reason);
    signal?.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}

/** The server forgets an upload by itself if this fails. @param {Sent} sent */
export function discard(sent) {
  send(`uploads/${sent.upload}`, { method: "DELETE", keepalive: true }).catch(() => {});
}
