// The demo is a made-up journal about a made-up estuary. Its bylines are desks, not people.
import { h2, link, list, p, table } from './blocks'

export const site = { name: 'Slack Water', description: 'A journal of one estuary, written between tides' }

export const authors = [
  { slug: 'shore-desk', name: 'The Shore Desk', description: 'Walks, birds and weather, reported on foot.' },
  { slug: 'boat-shed', name: 'The Boat Shed', description: 'Whatever floats, and whatever used to.' },
  { slug: 'galley', name: 'The Galley', description: 'Cooking what the river and the marsh provide.' },
]

export const categories = [
  { slug: 'walks', name: 'Walks', description: 'Routes along the sea wall and across the marsh, with the tide to allow for.' },
  { slug: 'wildlife', name: 'Wildlife', description: 'What lives here, and what is only passing through.' },
  { slug: 'birds', name: 'Birds', parent: 'wildlife', description: 'Counts, arrivals and departures.' },
  { slug: 'boats', name: 'Boats', description: 'Sailing them, mending them and waiting for them to float.' },
  { slug: 'kitchen', name: 'Kitchen', description: 'Short recipes for cold hands.' },
]

export const pages = [
  {
    slug: 'about',
    title: 'About',
    content: [
      p('Slack water is the few minutes when the tide has stopped coming in and has not yet begun to leave. Boats point in all directions. It is a good time to look around, and this journal is an attempt to make it last.'),
      p('We cover eleven miles of river, from the old lock down to the bar, and nothing else. A piece appears about every two weeks.'),
      p(`Read ${link('/about/how-we-work/', 'how we work')}, or see ${link('/about/write-for-us/', 'what we would like you to send')}.`),
    ],
  },
  {
    slug: 'how-we-work',
    parent: 'about',
    title: 'How we work',
    content: [
      p('Every walk is walked in the week before it is printed, and every recipe is cooked twice. Counts are made from the same spot at the same state of the tide.'),
      h2('Corrections'),
      p('When we are wrong we change the piece and say so at its foot. The river also moves, so check the date on any route that crosses it.'),
    ],
  },
  {
    slug: 'write-for-us',
    parent: 'about',
    title: 'Write for us',
    content: [
      p('We want short pieces about things that you have seen for yourself.'),
      list('Keep to six hundred words.', 'Give the date, the wind and the state of the tide.', 'Leave out where the terns are nesting.'),
    ],
  },
  {
    slug: 'tides',
    title: 'Tides &amp; safety',
    content: [
      p('The flood crosses the flats faster than you can walk through them, and it fills the creeks behind you first. Start back an hour after low water.'),
      table(['Place', 'High water', 'Dry for'], ['The bar', '25 minutes before the quay', 'Never'], ['The causeway', '10 minutes before', 'About 5 hours'], ['Town quay', 'As in the tables', 'About 4 hours'], ['The old lock', '40 minutes after', 'About 8 hours']),
      p('A northerly gale can bring the water half an hour early and half a metre higher.'),
    ],
  },
]

export const menu = [
  { category: 'walks' },
  { category: 'wildlife' },
  { category: 'boats' },
  { category: 'kitchen' },
  { page: 'about', children: [{ page: 'how-we-work' }, { page: 'write-for-us' }, { page: 'tides' }] },
]
