import { isIPv6 } from "node:net"
import { LoadError } from "@pgbarge/core"
import type { S3Settings } from "@pgbarge/s3"

/** The address and keys have the names that MinIO's own client gives them. */
export interface MinioSettings extends Omit<S3Settings, "client" | "endpoint" | "credentials" | "forcePathStyle"> {
  /** A host name or an IP address, with no scheme or port. */
  readonly endPoint: string
  /** The port of the S3 API, often 9000, not the console's. The default is 443, or 80 without SSL. */
  readonly port?: number | undefined
  /** The default is true. */
  readonly useSSL?: boolean | undefined
  /** Without these two, the keys come from the AWS SDK's usual chain. */
  readonly accessKey?: string | undefined
  readonly secretKey?: string | undefined
  readonly sessionToken?: string | undefined
}

const invalid = (message: string): LoadError => new LoadError({ reason: "InvalidOption", message })

export const toS3Settings = (settings: MinioSettings): S3Settings | LoadError => {
  const { endPoint, port, useSSL = true, accessKey, secretKey, sessionToken, ...shared } = settings
  if (typeof endPoint !== "string" || !(/^[\w.-]+$/.test(endPoint) || isIPv6(endPoint))) {
    return invalid(`MinIO's endPoint must be a host alone, such as "localhost"; the rest goes in port and useSSL.`)
  }
  if (port !== undefined && !(Number.isInteger(port) && port > 0 && port < 65_536)) {
    return invalid(`MinIO's port must be a number from 1 to 65535, not ${JSON.stringify(port)}.`)
  }
  if (typeof useSSL !== "boolean") return invalid(`MinIO's useSSL must be a boolean, not ${JSON.stringify(useSSL)}.`)
  if (!accessKey !== !secretKey) return invalid("MinIO needs both accessKey and secretKey, or neither.")
  const host = isIPv6(endPoint) ? `[${endPoint}]` : endPoint
  return {
    ...shared,
    endpoint: `${useSSL ? "https" : "http"}://${host}${port ? `:${port}` : ""}`,
    forcePathStyle: true,
    credentials:
      accessKey && secretKey ? { accessKeyId: accessKey, secretAccessKey: secretKey, sessionToken } : undefined,
  }
}
