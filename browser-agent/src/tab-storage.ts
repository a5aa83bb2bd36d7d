import type { BlobCache } from '@idlelight/node/agent'
import { checkFormat } from '@idlelight/protocol'
import { generateKey } from '@idlelight/protocol/mesh'
import { update } from 'idb-keyval'
import { TabCache, tabQuotaBytes } from './tab-cache.ts'

const FORMAT = 1

export interface TabStorage {
  key: Uint8Array
  name: string
  cache: BlobCache
}

/** What a tab keeps in IndexedDB from one visit to the next: who it is, and its cells. */
export async function openTabStorage(): Promise<TabStorage> {
  checkFormat("This browser's Idlelight storage", await keep('format', FORMAT), FORMAT)
  const [suffix] = crypto.getRandomValues(new Uint16Array(1))
  return {
    key: await keep('key', await generateKey()),
    name: await keep('name', `tab-${suffix.toString(16).padStart(4, '0')}`),
    cache: await TabCache.open(await tabQuotaBytes()),
  }
}

/** The stored value, or else this one. In one transaction, as two tabs may open at once. */
async function keep<T>(name: string, fresh: T): Promise<T> {
  let kept = fresh
  await update<T>(name, (stored) => (kept = stored ?? fresh))
  return kept
}
