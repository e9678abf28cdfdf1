import type { IncomingMessage } from "node:http"
import { S3Client } from "@aws-sdk/client-s3"
import type { S3Address } from "../../tools/servers/s3-server.ts"

/** Signs a request that a proxy has changed, or that bears other keys, with the store's own. */
export const signAgain = async (request: IncomingMessage, { region, credentials }: S3Address) => {
  const url = new URL(request.url!, `http://${request.headers.host}`)
  const query = Object.fromEntries([...url.searchParams].filter(([name]) => !/^X-Amz-/i.test(name)))
  const { authorization: _, "x-amz-security-token": __, ...kept } = request.headers
  const signer = await new S3Client({ region, credentials: { ...credentials } }).config.signer()
  const headers = { "x-amz-content-sha256": "UNSIGNED-PAYLOAD", ...kept }
  const signed = await signer.sign({ method: request.method, path: url.pathname, query, headers })
  const pairs = Object.entries(query).map(([name, value]) => `${name}=${encodeURIComponent(value)}`)
  request.url = pairs.length > 0 ? `${url.pathname}?${pairs.join("&")}` : url.pathname
  request.headers = signed.headers
}
