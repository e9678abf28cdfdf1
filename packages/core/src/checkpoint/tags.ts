import type { LoadRecord } from "../ports/checkpoint-store.ts"

// An import's transaction carries a name in `application_name`, by which others can find it on the server.

export const loadTag = ({ token }: LoadRecord): string => `pgbarge ${token} `
export const ownerTag = (load: LoadRecord): string => `${loadTag(load)}${load.owner} `
export const fileTag = (load: LoadRecord, sequence: number): string => `${ownerTag(load)}${sequence}.`
