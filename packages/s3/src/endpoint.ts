import { isIP } from "node:net"
import { invalid } from "./settings.ts"

const loopback = /^(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(\/|$)/i

/** An address with its scheme and no final slash. Errors don't repeat it, since it may hold a password. */
export const parseEndpoint = (setting: string, text: string): string => {
  const address = text.includes("://") ? text : `${loopback.test(text) ? "http" : "https"}://${text}`
  const url = URL.canParse(address) ? new URL(address) : undefined
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) {
    throw invalid(`The storage's ${setting} must be a host or an http(s) address, such as https://s3.example.com:9000.`)
  }
  return url.href.replace(/\/+$/, "")
}

/** Whether no DNS name could put a bucket's name in front of this host. */
export const needsPathStyle = (endpoint: string): boolean => {
  const { hostname, port } = new URL(endpoint)
  return port !== "" || isIP(hostname) !== 0 || !hostname.includes(".")
}

export const amazonEndpoint = (region: string): string =>
  `https://s3.${region}.amazonaws.com${region.startsWith("cn-") ? ".cn" : ""}`
