import { S3Client, type S3ClientConfig } from "@aws-sdk/client-s3"
import { amazonEndpoint, needsPathStyle, parseEndpoint } from "./endpoint.ts"
import { invalid, type S3Settings } from "./settings.ts"

/** A client, and where it points. */
export interface Connection {
  readonly client: S3Client
  readonly endpoint: string
  readonly region: string
  /** Nobody named a region, so the store's word on it can be taken. */
  readonly regionIsGuess: boolean
}

const ownDefaults = {
  // The engine retries, and counts its retries.
  maxAttempts: 1,
  // Some stores refuse the SDK's CRC headers. The signed SHA-256 of each body already shows damage in transit.
  requestChecksumCalculation: "WHEN_REQUIRED",
  responseChecksumValidation: "WHEN_REQUIRED",
} satisfies S3ClientConfig

const configuredEndpoint = async ({ config }: S3Client): Promise<string | undefined> => {
  const url = await config.endpoint?.()
  if (url) return `${url.protocol}//${url.hostname}${url.port ? `:${url.port}` : ""}${url.path}`
  return config.serviceConfiguredEndpoint?.()
}

const missingRegion = "The storage has no region. Set AWS_REGION to the bucket's region, or pass region."

export const connect = async (settings: S3Settings): Promise<Connection> => {
  // Only a client can say what the SDK's chain holds. One that sends nothing has nothing to close.
  const chain = (): S3Client => settings.client ?? new S3Client()
  const address = settings.endpoint || (await configuredEndpoint(chain()))
  const custom = address ? parseEndpoint("endpoint", address) : undefined
  const named =
    settings.region ||
    (await chain()
      .config.region()
      .catch(() => undefined))
  if (!named && (!custom || settings.client)) throw invalid(missingRegion)
  const region = named ?? "us-east-1"
  if (!/^[\w-]+$/.test(region)) throw invalid(`The storage's region must be a name such as eu-west-1, not "${region}".`)

  const regionIsGuess = !named
  // Amazon's global address answers for a bucket elsewhere with a redirect.
  const endpoint = !custom || (named && custom === "https://s3.amazonaws.com") ? amazonEndpoint(region) : custom
  const client =
    settings.client ??
    new S3Client({
      ...ownDefaults,
      region,
      endpoint: custom && endpoint,
      forcePathStyle: settings.forcePathStyle ?? needsPathStyle(endpoint),
      // The SDK writes to the object that it is given.
      credentials: typeof settings.credentials === "object" ? { ...settings.credentials } : settings.credentials,
    })
  return { client, endpoint, region, regionIsGuess }
}

/** A client that differs from `client` in `changes`. It shares the sockets, so it needs no closing of its own. */
export const variantOf = ({ config }: S3Client, changes: S3ClientConfig): S3Client => {
  const { region, endpoint, credentials, forcePathStyle, useFipsEndpoint, useDualstackEndpoint } = config
  const { requestHandler, systemClockOffset } = config
  const inherited = { region, endpoint, credentials, forcePathStyle, useFipsEndpoint, useDualstackEndpoint }
  return new S3Client({ ...ownDefaults, ...inherited, requestHandler, systemClockOffset, ...changes })
}
