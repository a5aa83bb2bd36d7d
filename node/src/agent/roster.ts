import type { Contact } from '@idlelight/protocol/mesh'

/** How far the coordinator's news may lag behind a peer that has already heard it. */
const NEWS_LAG_MS = 5000

/** The volunteers that the coordinator vouches for. */
export class Roster {
  #contacts: Contact[] = []
  #news = Promise.withResolvers<void>()

  /** @returns the members who have left */
  replace(contacts: Contact[]): number[] {
    const staying = new Set(contacts.map((contact) => contact.member))
    const left = this.#contacts.map((contact) => contact.member).filter((member) => !staying.has(member))
    this.#contacts = contacts
    this.#news.resolve()
    this.#news = Promise.withResolvers()
    return left
  }

  get(member: number): Contact | undefined {
    return this.#contacts.find((contact) => contact.member === member)
  }

  /** Waits a little for a volunteer that is not listed yet, then throws. */
  async find(matches: (contact: Contact) => boolean): Promise<Contact> {
    let contact = this.#contacts.find(matches)
    if (contact) return contact
    const late = new Promise<'late'>((resolve) => setTimeout(resolve, NEWS_LAG_MS, 'late'))
    while (!contact && (await Promise.race([this.#news.promise, late])) !== 'late') {
      contact = this.#contacts.find(matches)
    }
    if (!contact) throw new Error('That volunteer is not on the roster')
    return contact
  }
}
