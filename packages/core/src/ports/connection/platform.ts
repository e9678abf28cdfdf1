/** What is used of a `net.Socket`. */
export interface Socket {
  readonly destroyed: boolean
  on(event: string, listener: (value: unknown) => void): unknown
  once(event: string, listener: (value: unknown) => void): unknown
  write(data: Uint8Array): unknown
  destroy(error?: Error): unknown
  resume(): unknown
  setNoDelay(on: boolean): unknown
  setKeepAlive(on: boolean, delayMs: number): unknown
}

/** The Node.js modules that connecting needs. Adapters pass them in, since core does no I/O of its own. */
export interface Platform {
  readonly env: Readonly<Record<string, string | undefined>>
  readonly os: { homedir(): string; userInfo(): { username: string }; platform(): string }
  readonly fs: {
    existsSync(path: string): boolean
    readFileSync(path: string, encoding: "utf8"): string
    statSync(path: string): { mode: number }
  }
  readonly net: {
    connect(options: { path: string } | { host: string; port: number }): Socket
    isIP(host: string): number
  }
  readonly tls: { connect(options: object): Socket }
}
