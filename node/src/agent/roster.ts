import type { Contact } from '@idlelight/protocol/mesh'

/** How far the coordinator's news may lag behind a peer that has already heard it. */
const NEWS_LAG_MS = 5000

/** The volunteers that the coordinator vouches for: this one's team. */
export class Roster {
  #contacts = new Map<number, Contact>()
  #news = Promise.withResolvers<void>()

  /** @returns the members who have left */
  replace(contacts: Contact[]): number[] {
    const before = [...this.#contacts.keys()]
    this.#contacts = new Map(contacts.map((contact) => [contact.member, contact]))
    this.#news.resolve()
    this.#news = Promise.withResolvers()
    return before.filter((member) => !this.#contacts.has(member))
  }

  get(member: number): Contact | undefined {
    return this.#contacts.get(member)
  }

  /** Waits a little for a volunteer that is not listed yet, then throws. */
  async find(matches: (contact: Contact) => boolean): Promise<Contact> {
    let contact = [...this.#contacts.values()].find(matches)
    if (contact) return contact
    const late = new Promise<'late'>((resolve) => setTimeout(resolve, NEWS_LAG_MS, 'late'))
    while (!contact && (await Promise.race([this.#news.promise, late])) !== 'late') {
      contact = [...this.#contacts.values()].find(matches)
    }
    if (!contact) throw new Error('That volunteer is not on the roster')
    return contact
  }
}
