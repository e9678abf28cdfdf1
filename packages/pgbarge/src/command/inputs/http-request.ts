import { get as httpGet, type IncomingMessage, STATUS_CODES } from "node:http"
import { get as httpsGet } from "node:https"
import { messageOf } from "@pgbarge/core/internal"

const mostRedirects = 10
const stallMs = 30_000
/** A server may make a whole export before it answers. */
const answerMs = 120_000

/** Its message has no URL in it. */
export class HttpFault extends Error {
  readonly isRetryable: boolean

  constructor(message: string, isRetryable = false) {
    super(message)
    this.isRetryable = isRetryable
  }
}

const passing = ["ECONNRESET", "ECONNREFUSED", "EPIPE", "ETIMEDOUT", "EAI_AGAIN", "ENETUNREACH", "EHOSTUNREACH"]

const ask = (url: URL, headers: Record<string, string>, signal: AbortSignal): Promise<IncomingMessage> =>
  new Promise((resolve, reject) => {
    const request = (url.protocol === "https:" ? httpsGet : httpGet)(url, { headers }, resolve)
    const stop = (): void => void request.destroy(new HttpFault("the load has ended"))
    const timer = setTimeout(
      () => request.destroy(new HttpFault(`no answer came in ${answerMs / 1000} s`, true)),
      answerMs,
    )
    signal.addEventListener("abort", stop)
    request.on("response", (response) => {
      clearTimeout(timer)
      // Whoever reads the body learns of a cut, even one that comes before that.
      response.on("error", () => {})
    })
    request.on("close", () => {
      clearTimeout(timer)
      signal.removeEventListener("abort", stop)
    })
    request.on("error", (cause: NodeJS.ErrnoException) =>
      reject(cause instanceof HttpFault ? cause : new HttpFault(messageOf(cause), passing.includes(cause.code ?? ""))),
    )
  })

const redirected = (from: URL, location: string): URL => {
  const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined
  if (to?.protocol !== "https:" && to?.protocol !== from.protocol) {
    throw new HttpFault(
      `it redirects to ${to ? `an address of ${to.protocol}//` : "no valid address"}, which isn't followed`,
    )
  }
  // Credentials go only to the server that they were given for.
  if (to.origin === from.origin && to.username === "")
    Object.assign(to, { username: from.username, password: from.password })
  return to
}

const remedies: Readonly<Record<number, string>> = {
  401: ". Give a user and password in the URL",
  403: ". Check the URL's credentials, and that a signed URL hasn't expired",
  404: ". Check the URL",
}

/** A GET that follows redirects, and resolves only with 200, 206 or 416. The body is as the server stores it. */
export const request = async (first: URL, range: string | undefined, signal: AbortSignal): Promise<IncomingMessage> => {
  const headers = { "user-agent": "pgbarge", accept: "*/*", "accept-encoding": "identity", ...(range && { range }) }
  for (let url = first, redirects = 0; redirects <= mostRedirects; redirects++) {
    if (signal.aborted) throw new HttpFault("the load has ended")
    const response = await ask(url, headers, signal)
    const { statusCode: status = 0, headers: answer } = response
    if ([200, 206, 416].includes(status)) return response
    response.destroy()
    if (![301, 302, 303, 307, 308].includes(status) || answer.location === undefined) {
      const isRetryable = [408, 429, 500, 502, 503, 504].includes(status)
      throw new HttpFault(
        `the server answered ${status} ${STATUS_CODES[status] ?? ""}${remedies[status] ?? ""}`,
        isRetryable,
      )
    }
    url = redirected(url, answer.location)
  }
  throw new HttpFault(`it redirects more than ${mostRedirects} times`)
}

/** Fails where the body is cut, or stalls. The time that its reader takes doesn't count. */
export async function* bodyOf(response: IncomingMessage): AsyncGenerator<Buffer> {
  const watch = (): NodeJS.Timeout =>
    setTimeout(() => response.destroy(new HttpFault(`nothing came for ${stallMs / 1000} s`, true)), stallMs)
  let timer = watch()
  try {
    for await (const chunk of response) {
      clearTimeout(timer)
      yield chunk
      timer = watch()
    }
  } catch (cause) {
    throw cause instanceof HttpFault ? cause : new HttpFault("the download was cut short", true)
  } finally {
    clearTimeout(timer)
  }
}
