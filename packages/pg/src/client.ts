interface Emitter {
  on(event: "error", listener: (error: Error) => void): unknown
  removeListener(event: "error", listener: (error: Error) => void): unknown
}

/** What is used of a connected `pg.Client`, or of a client checked out of a pool. */
export interface PgClient extends Emitter {
  // biome-ignore lint/suspicious/noExplicitAny: nothing narrower matches pg's overloads
  query(query: any): any
}

/** What is used of a `pg.Pool`. */
export interface PgPool extends Emitter {
  readonly options?: { readonly max?: number | undefined }
  connect(): Promise<PgClient & { release(destroy?: boolean): void }>
}

/** Fields that pg's clients have, though its types leave most of them out. */
export interface ClientDetails {
  readonly host: string
  readonly port: number
  readonly ssl: unknown
  readonly processID: number
  readonly secretKey: number
  readonly pipeline?: boolean
  readonly connection?: object
  readonly _connected?: boolean
  readonly _connecting?: boolean
  readonly _ending?: boolean
  readonly _queryable?: boolean
  getTransactionStatus?(): string | null
}

export const detailsOf = (client: PgClient): ClientDetails => client as unknown as ClientDetails
