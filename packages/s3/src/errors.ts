import type { StorageError } from "@pgbarge/core"
import { messageOf } from "@pgbarge/core/internal"
import type { Connection } from "./client.ts"
import { Stalled } from "./watchdog.ts"

type Reason = StorageError["reason"]

/** The parts of an SDK or socket error that say what happened. */
export interface SdkError {
  readonly name?: string
  readonly code?: string
  readonly Region?: string
  readonly cause?: unknown
  readonly $retryable?: object
  readonly $metadata?: {
    readonly httpStatusCode?: number
    /** What the SDK has mended, meaning to try again. */
    readonly clockSkewCorrected?: boolean
    readonly credentialsInvalidated?: boolean
  }
  readonly $response?: { readonly headers?: Readonly<Record<string, string>> }
}

export const expiredCodes: ReadonlyArray<string> = ["ExpiredToken", "ExpiredTokenException", "TokenRefreshRequired"]

const refusedKeys: Readonly<Record<string, string>> = {
  InvalidAccessKeyId: "the store doesn't know the access key. Check AWS_ACCESS_KEY_ID, or the key that you configured",
  SignatureDoesNotMatch: "the secret key is wrong. Check AWS_SECRET_ACCESS_KEY, or the secret that you configured",
  ...Object.fromEntries(expiredCodes.map((code) => [code, "the session token has expired. Get new credentials"])),
  InvalidToken: "the session token is wrong. Check AWS_SESSION_TOKEN, or the token that you configured",
}

// Answers under 500 that another try can mend: damage in transit, a race, or a clock that the SDK has since corrected.
const transientCodes = new Set([
  ...["BadDigest", "XAmzContentSHA256Mismatch", "IncompleteBody", "RequestTimeout", "RequestTimeTooSkewed"],
  ...[
    "RequestTimeoutException",
    "TimeoutError",
    "InternalError",
    "ServiceUnavailable",
    "OperationAborted",
    "NoSuchUpload",
  ],
])

// Stores and gateways slow a client down with a 400 or a 403 too.
const throttlingCodes =
  /Throttl|^SlowDown|^TooManyRequests|^(Bandwidth|Request)?LimitExceeded|^(PriorRequestNotComplete|ProvisionedThroughputExceeded|TransactionInProgress)/

export const reasonOf = (code: string, status: number): Reason => {
  if (transientCodes.has(code) || throttlingCodes.test(code) || status === 408 || status === 429) return "Unavailable"
  // 507 is a full disk, and 501 a request that the store will never know.
  if (status >= 500 && status !== 501 && status !== 507) return "Unavailable"
  if (code in refusedKeys || code === "AccessDenied" || status === 401 || status === 403) return "Denied"
  return status === 404 ? "NotFound" : "Invalid"
}

/** The region that the store says the bucket is in, where that is why it refused. */
export const regionHint = (error: SdkError): string | undefined =>
  [301, 307, 400].includes(error.$metadata?.httpStatusCode ?? 0)
    ? (error.Region ?? error.$response?.headers?.["x-amz-bucket-region"])
    : undefined

export const notS3 = (endpoint: string): string =>
  `${endpoint} doesn't answer as S3 does. Check the endpoint and its port.`

const unanswered = (cause: unknown, endpoint: string, depth = 0): { reason: Reason; why: string } => {
  const { name, code = "" } = cause as SdkError
  if (cause instanceof Stalled) return { reason: "Unavailable", why: `${endpoint} stalled: ${cause.message}.` }
  if (name === "CredentialsProviderError" || name === "TokenProviderError") {
    const remedy = "Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or pass credentials."
    return { reason: "Denied", why: `there are no AWS credentials (${messageOf(cause)}). ${remedy}` }
  }
  if (code === "EPROTO" || code === "ERR_SSL_WRONG_VERSION_NUMBER") {
    return { reason: "Invalid", why: `the endpoint ${endpoint} doesn't speak TLS. If it is plain HTTP, write http://.` }
  }
  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(code)) {
    const remedy = "Check the endpoint, or name its authority's file in NODE_EXTRA_CA_CERTS."
    return { reason: "Invalid", why: `the certificate of ${endpoint} isn't trusted (${code}). ${remedy}` }
  }
  if (/^(E(?!RR_)[A-Z_]+|HPE_\w+|UND_ERR\w+|ERR_(STREAM|SOCKET|SSL)\w+)$/.test(code) || name === "TimeoutError") {
    const why = `the connection to the endpoint ${endpoint} failed (${code || name}). Check the address, and that it is up.`
    return { reason: "Unavailable", why }
  }
  const inner = (cause as SdkError).cause
  const reason =
    inner && depth < 10 && unanswered(inner, endpoint, depth + 1).reason === "Unavailable" ? "Unavailable" : "Invalid"
  return { reason, why: messageOf(cause) }
}

/** Sorts a fault by its code and status, and puts it in words. */
export const explain = (cause: unknown, bucket: string, at: Connection): { reason: Reason; why: string } => {
  const error = (cause ?? {}) as SdkError
  const status = error.$metadata?.httpStatusCode
  // A connection can also break after the status line.
  if (!status || error.code) return unanswered(cause ?? new Error("unknown fault"), at.endpoint)

  const code = error.name ?? ""
  const hint = regionHint(error)
  if (hint && hint !== at.region) {
    return {
      reason: "Invalid",
      why: `the bucket is in the region ${hint}, not ${at.region}. Set the region to ${hint}.`,
    }
  }
  if (code === "NoSuchBucket") {
    return {
      reason: "NotFound",
      why: `there is no bucket "${bucket}" at ${at.endpoint}. Check its name, or create it.`,
    }
  }
  const isMended = error.$metadata?.clockSkewCorrected || error.$metadata?.credentialsInvalidated
  const reason = isMended || error.$retryable ? "Unavailable" : reasonOf(code, status)
  if (status < 300 && reason === "Invalid") return { reason, why: notS3(at.endpoint) }
  if (code in refusedKeys) return { reason, why: `${refusedKeys[code]} (${code}).` }
  const words = messageOf(cause).split("\n")[0]!.slice(0, 400)
  const answer = `${at.endpoint} answered ${status} ${code}${/^(Unknown(Error)?)?$/.test(words) ? "" : ` (${words})`}.`
  if (reason !== "Denied") return { reason, why: answer }
  return { reason, why: `${answer} The keys need s3:ListBucket, PutObject, GetObject and DeleteObject on the bucket.` }
}
