/** Each preference's values, its default first. */
export const PREFERENCES = {
  colorScheme: ['system', 'light', 'dark'],
  fontSize: ['medium', 'small', 'large'],
} as const

export type WpPreferences = { -readonly [Name in keyof typeof PREFERENCES]: typeof PREFERENCES[Name][number] }

/** In localStorage: `{ "version": 1, "colorScheme": "dark", "fontSize": "large" }`. A reader keeps the names that it does not know. */
export const PREFERENCES_KEY = 'platen:preferences'
export const PREFERENCES_VERSION = 1

/** Runs in the head, ahead of the first paint. It is the same for everyone, and so is the page. */
export const PREFERENCES_SCRIPT = `try{let{colorScheme:c,fontSize:f}=JSON.parse(localStorage.getItem("${PREFERENCES_KEY}")),d=document.documentElement.dataset;c&&(d.colorScheme=c),f&&(d.fontSize=f)}catch{}`
