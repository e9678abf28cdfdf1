import { setMaxListeners } from "node:events"
import type { IncomingMessage } from "node:http"
import { unescape as unescaped } from "node:querystring"
import { buffer } from "node:stream/consumers"
import { setTimeout as sleep } from "node:timers/promises"
import { crc32 } from "node:zlib"
import { LoadError } from "@pgbarge/core"
import { partitionOf } from "@pgbarge/formats"
import { UsageError } from "../failure.ts"
import { tell } from "../output/terminal.ts"
import type { Session } from "../session.ts"
import type { FoundInput } from "./found-input.ts"
import { bodyOf, HttpFault, request } from "./http-request.ts"

const triesWithoutProgress = 6

const changed = (): HttpFault => new HttpFault("it changed while it was being read")

/** Where a part starts, and the size of the whole. */
const placeOf = ({ statusCode, headers }: IncomingMessage): { start: number; size: number } | undefined => {
  const [, start, size] = /^bytes (\d+)-\d+\/(\d+)$/.exec(headers["content-range"] ?? "") ?? []
  return statusCode === 206 && size !== undefined ? { start: Number(start), size: Number(size) } : undefined
}

/** What stands for the content, where the server gives ranges and a way to know that they are of the same file. */
const versionOf = (response: IncomingMessage): string | undefined => {
  const { etag, "last-modified": date } = response.headers
  const mark = etag === undefined || etag.startsWith("W/") ? date : etag
  const place = placeOf(response)
  return place && mark !== undefined ? `${place.size}:${mark}` : undefined
}

class Download {
  /** With no credentials and no query, which may hold a signature. */
  readonly name: string
  readonly #url: URL
  readonly #signal: AbortSignal

  constructor(url: URL, signal: AbortSignal) {
    this.name = url.origin + url.pathname
    this.#url = url
    this.#signal = signal
  }

  /** Waits for the next try, or throws. */
  async #recover(fault: unknown, failures: number): Promise<void> {
    if (!(fault instanceof HttpFault)) throw fault
    const message = `Can't read ${this.name}: ${fault.message}.`
    if (!fault.isRetryable || failures >= triesWithoutProgress || this.#signal.aborted) {
      throw new LoadError({ reason: "Input", message })
    }
    if (failures === 1) tell(`Retrying: ${message}`)
    await sleep(50 * 2 ** failures * (0.5 + Math.random()))
  }

  /** Asks for a range, to learn whether the server gives them. The answer has a version, or else the whole body. */
  async open(): Promise<IncomingMessage> {
    for (let failures = 1; ; failures++) {
      try {
        const response = await request(this.#url, "bytes=0-", this.#signal)
        if (response.statusCode === 200 || versionOf(response) !== undefined) return response
        response.destroy()
        return await this.#whole()
      } catch (fault) {
        await this.#recover(fault, failures)
      }
    }
  }

  async #whole(): Promise<IncomingMessage> {
    const response = await request(this.#url, undefined, this.#signal)
    if (response.statusCode === 200) return response
    response.destroy()
    throw new HttpFault(`the server answered ${response.statusCode} when asked for the whole file`)
  }

  /** A download that is cut goes on from the byte that it had reached. */
  async *range(version: string, start: number, end: number): AsyncGenerator<Buffer> {
    for (let at = start, failures = 0; at < end; ) {
      const from = at
      let response: IncomingMessage | undefined
      try {
        response = await request(this.#url, `bytes=${at}-${end - 1}`, this.#signal)
        if (versionOf(response) !== version) throw changed()
        if (placeOf(response)!.start !== at) throw new HttpFault("the server sent other bytes than were asked for")
        for await (const chunk of bodyOf(response)) {
          const wanted = chunk.subarray(0, end - at)
          at += wanted.length
          failures = 0
          yield wanted
        }
        if (at === from) throw new HttpFault("the download was cut short", true)
      } catch (fault) {
        response?.destroy()
        await this.#recover(fault, ++failures)
      }
    }
  }

  /** A download that is cut starts over, and must bring the same bytes up to where it had been. */
  async *stream(first: IncomingMessage): AsyncGenerator<Buffer> {
    let given = { bytes: 0, crc: 0 }
    for (let failures = 0, response: IncomingMessage | undefined = first; ; response = undefined) {
      const seen = { bytes: 0, crc: 0 }
      const take = (bytes: Buffer): void => {
        if (bytes.length > 0) seen.crc = crc32(bytes, seen.crc)
        seen.bytes += bytes.length
      }
      try {
        for await (const chunk of bodyOf(response ?? (await this.#whole()))) {
          const known = given.bytes - seen.bytes
          take(chunk.subarray(0, known))
          if (seen.bytes === given.bytes && seen.crc !== given.crc) throw changed()
          if (chunk.length <= known) continue
          take(chunk.subarray(known))
          given = { ...seen }
          failures = 0
          yield chunk.subarray(known)
        }
        if (seen.bytes < given.bytes) throw changed()
        return
      } catch (fault) {
        await this.#recover(fault, ++failures)
      }
    }
  }
}

/** Like an object in a bucket if the server gives ranges and an ETag or a date. Otherwise it is read like a pipe. */
export const httpInput = async (session: Pick<Session, "onClose">, address: string): Promise<FoundInput> => {
  if (!URL.canParse(address))
    throw new UsageError("An input's URL isn't valid. In a password, write / ? and # as %2F %3F and %23.")
  const url = new URL(address)
  const ended = new AbortController()
  setMaxListeners(0, ended.signal)
  session.onClose(() => ended.abort())
  const download = new Download(url, ended.signal)
  const { name } = download
  const partition = partitionOf(
    url.pathname
      .split("/")
      .map((part) => unescaped(part).replaceAll("/", "%2F"))
      .join("/"),
  )
  const first = await download.open()
  const {
    "content-encoding": encoding = "identity",
    "content-length": length,
    "transfer-encoding": framing,
  } = first.headers
  if (!["identity", "gzip", "x-gzip", "zstd", "aws-chunked", "utf-8"].includes(encoding.toLowerCase())) {
    const message = `${name} comes with a Content-Encoding other than gzip or zstd. Pipe it in through curl --compressed.`
    throw new LoadError({ reason: "Input", message })
  }
  const version = versionOf(first)
  if (version === undefined) {
    if (length === undefined && framing === undefined) {
      tell(
        `${name}: the server doesn't say where the data ends, so a cut download of plain text can't be told from a whole one.`,
      )
    }
    return { name, partition, once: true, stream: () => download.stream(first) }
  }
  const { size } = placeOf(first)!
  first.destroy()
  return {
    ...{ name, partition, version, size },
    stream: () => download.range(version, 0, size),
    range: (start, end) => buffer(download.range(version, start, end)),
  }
}
