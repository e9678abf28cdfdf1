/** `stored` says whether the file's object is in the bucket, so that it outlives this process. */
export type FileState =
  | { readonly _tag: "CREATED" }
  | { readonly _tag: "FROZEN"; readonly stored: boolean }
  | { readonly _tag: "IMPORTING"; readonly stored: boolean }
  | { readonly _tag: "IMPORTED" }
  | { readonly _tag: "ERROR"; readonly stored: boolean; readonly reason: string }

export type FileStatus = FileState["_tag"]

export type FileEvent =
  | { readonly _tag: "Frozen"; readonly stored: boolean }
  | { readonly _tag: "Claimed" }
  | { readonly _tag: "Committed" }
  /** A transient fault, or a stop, ended the import's transaction. */
  | { readonly _tag: "Released" }
  | { readonly _tag: "Failed"; readonly reason: string }
  | { readonly _tag: "Resumed" }

export interface IllegalTransition {
  readonly _tag: "IllegalTransition"
  readonly state: FileStatus
  readonly event: FileEvent["_tag"]
}

export const transition = (state: FileState, event: FileEvent): FileState | IllegalTransition => {
  switch (state._tag) {
    case "CREATED":
      if (event._tag === "Frozen") return { _tag: "FROZEN", stored: event.stored }
      if (event._tag === "Failed") return { _tag: "ERROR", stored: false, reason: event.reason }
      break
    case "FROZEN":
      if (event._tag === "Claimed") return { _tag: "IMPORTING", stored: state.stored }
      break
    case "IMPORTING":
      if (event._tag === "Committed") return { _tag: "IMPORTED" }
      if (event._tag === "Released") return { _tag: "FROZEN", stored: state.stored }
      if (event._tag === "Failed") return { _tag: "ERROR", stored: state.stored, reason: event.reason }
      break
    case "ERROR":
      if (event._tag === "Resumed" && state.stored) return { _tag: "FROZEN", stored: true }
      break
  }
  return { _tag: "IllegalTransition", state: state._tag, event: event._tag }
}
