import type { S3Client, S3ClientConfig } from "@aws-sdk/client-s3"
import { LoadError } from "@pgbarge/core"
import { didYouMean } from "@pgbarge/core/internal"

/** What is left out comes from the AWS SDK's usual chain: the AWS_* variables, the shared files, the machine's role. */
export interface S3Settings {
  readonly bucket: string
  /** Where loads put their files. */
  readonly prefix?: string | undefined
  /** Your own client, which is never destroyed. It takes the place of the next four settings. */
  readonly client?: S3Client | undefined
  readonly region?: string | undefined
  /** Without a scheme it is https, or http on loopback. */
  readonly endpoint?: string | undefined
  readonly credentials?: S3ClientConfig["credentials"] | undefined
  /** The default is true for an endpoint that is an IP address or a bare host name, or has a port. */
  readonly forcePathStyle?: boolean | undefined
  /** A larger file is uploaded in parts of this many bytes. At least 5 MiB; the default is 32 MiB. */
  readonly partSize?: number | undefined
  /** How many of a file's parts are uploaded at once. The default is 4. */
  readonly partConcurrency?: number | undefined
  /** The address by which the database reaches the store, where it isn't ours. */
  readonly databaseEndpoint?: string | undefined
  /** A call fails after this long with no progress. The default is 30,000. */
  readonly stallTimeoutMs?: number | undefined
  /** Creates the bucket if it isn't there. */
  readonly createBucket?: boolean | undefined
}

export interface Tuning {
  readonly partSize: number
  readonly partConcurrency: number
  readonly stallTimeoutMs: number
}

const clientSettings = ["region", "endpoint", "credentials", "forcePathStyle"] as const
const tuningSettings = ["partSize", "partConcurrency", "stallTimeoutMs"] as const
const otherSettings = ["bucket", "prefix", "client", "databaseEndpoint", "createBucket"] as const
const knownSettings: ReadonlyArray<keyof S3Settings> = [...clientSettings, ...tuningSettings, ...otherSettings]

export const invalid = (message: string): LoadError => new LoadError({ reason: "InvalidOption", message })

const wholeNumber = (name: string, value: number, least: number): number => {
  if (Number.isInteger(value) && value >= least && value < 2 ** 31) return value
  throw invalid(`The storage's ${name} must be a whole number from ${least} to ${2 ** 31 - 1}, not ${value}.`)
}

/** Throws a LoadError that names the first setting that can't be used. */
export const checkSettings = (settings: S3Settings): Tuning => {
  const unknown = Object.keys(settings).find((name) => !knownSettings.includes(name as keyof S3Settings))
  if (unknown) throw invalid(`The storage has no setting "${unknown}".${didYouMean(unknown, knownSettings)}`)
  if (typeof settings.bucket !== "string" || !/^[\w.-]+$/.test(settings.bucket)) {
    throw invalid(`The storage's bucket must be a bucket's name alone, such as "staging"; a folder goes in prefix.`)
  }
  const ignored = settings.client && clientSettings.find((name) => settings[name] !== undefined)
  if (ignored) throw invalid(`The storage has both client and ${ignored}: set ${ignored} on the client.`)
  const { credentials } = settings
  if (typeof credentials === "object" && !(credentials?.accessKeyId && credentials.secretAccessKey)) {
    throw invalid("The storage's credentials need both accessKeyId and secretAccessKey.")
  }
  return {
    // By default each of the engine's files is one request, which needs no copy and which a crash can't leave open.
    partSize: wholeNumber("partSize", settings.partSize ?? 32 * 2 ** 20, 5 * 2 ** 20),
    partConcurrency: wholeNumber("partConcurrency", settings.partConcurrency ?? 4, 1),
    stallTimeoutMs: wholeNumber("stallTimeoutMs", settings.stallTimeoutMs ?? 30_000, 1),
  }
}
