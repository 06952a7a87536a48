import { containHtml } from '#platen/contain'
import type { WpAddresses } from '../content'
import { localLinks } from '../links'

/** WordPress's HTML as a component may put it into an element: its links are local, and nothing in it reaches outside. */
export const localHtml = (html: string, addresses: WpAddresses): string => containHtml(localLinks(html, addresses))

/** For HTML that goes into a form, which the end tag of another would end. */
export const withoutForms = (html: string): string => html.replace(/<\/?form(?=[\s/>])[^<>]*>/gi, '')
