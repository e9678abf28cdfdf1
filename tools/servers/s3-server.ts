/** Where an S3 server is, and the keys that it accepts. */
export interface S3Address {
  readonly endpoint: string
  readonly region: string
  readonly credentials: { readonly accessKeyId: string; readonly secretAccessKey: string }
}

export interface S3ServerOptions {
  /** Keeps the objects here from one start to the next. Without it, they are deleted by `stop`. */
  readonly directory?: string
  readonly buckets?: ReadonlyArray<string>
}

export interface S3Server {
  readonly address: S3Address
  stop(): Promise<void>
}

/** The variables that point a child process's AWS SDK at this server, whatever the machine's own settings are. */
export const awsEnv = ({ endpoint, region, credentials }: S3Address): Record<string, string> => ({
  AWS_ENDPOINT_URL: endpoint,
  AWS_ENDPOINT_URL_S3: "",
  AWS_REGION: region,
  AWS_ACCESS_KEY_ID: credentials.accessKeyId,
  AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
  AWS_SESSION_TOKEN: "",
  AWS_PROFILE: "",
  AWS_EC2_METADATA_DISABLED: "true",
})
