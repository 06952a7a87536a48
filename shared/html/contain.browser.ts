/** A browser puts HTML in through `innerHTML`, which keeps it inside its element. */
export const containHtml = (html: string): string => html
