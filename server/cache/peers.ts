import type { Purge } from './purge'

/** The other instances, as this one reaches them through the tier that they share. */
export interface Peers {
  /** `unverified`: the tier answers, but has not been checked against the journal. */
  state: () => 'connecting' | 'unverified' | 'ok' | 'down'
  /** Tells the other instances of a purge. When it answers false, they hear of it once the tier is back. */
  publish: (purge: Purge) => Promise<boolean>
  /** Whether the tier came back so lately that other instances may still be connecting. */
  isJustBack: () => boolean
  /** Hears every purge that was published before this call. False when the tier is away. */
  sync: () => Promise<boolean>
  /** The same, and false too while the tier may lack some purges. */
  confirm: () => Promise<boolean>
  /** Whether the tier has been quiet for so long that a purge may have gone unheard. Memory is then not to be used before `keepUp`. */
  isBehind: () => boolean
  /** Makes sure that the tier still brings purges, or else reads the journal. It waits only while `isBehind`. */
  keepUp: () => Promise<boolean>
  /** How long it will be until `isBehind`. */
  trustedForMs: () => number
  start: () => void
  stop: () => void
}

/** The journal of changes, which has the purges that the tier has missed. */
export interface FollowedJournal {
  /** Shortens the interval between two reads, for as long as other instances' purges cannot be heard. */
  setUrgent: (isUrgent: boolean) => void
  /** Every read of data waits for this, so that the first cursor is older than all that is cached. */
  beforeRead: () => Promise<void>
  /** Purges all that was journaled before this call. False when the journal cannot be read. */
  confirm: () => Promise<boolean>
  /** Does the same from a cursor that another process has left. */
  replay: (cursor: string) => Promise<boolean>
  /** Every change before it has been purged. */
  cursor: () => string
  /** So has every change before this moment. */
  status: { completeAt?: number }
}

/** This instance, as its link to the others needs it. */
export interface LocalInstance {
  /** Carries out other instances' purges. */
  hear: (purges: Purge[]) => void
  journal: FollowedJournal
}
