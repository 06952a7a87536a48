import { h2, link, list, p, quote, table } from './blocks'
import type { Light } from './pictures'

export interface DemoComment {
  author: string
  text: string
  replies?: DemoComment[]
}

export interface DemoPost {
  slug: string
  title: string
  author: string
  category: string
  tags: string[]
  light: Light
  excerpt: string
  content: string[]
  comments?: DemoComment[]
}

/** Newest first. */
export const posts: DemoPost[] = [
  {
    slug: 'the-causeway-at-first-light',
    title: 'The causeway at first light',
    author: 'shore-desk',
    category: 'walks',
    tags: ['tides', 'mud', 'winter'],
    light: 'dawn',
    excerpt: 'For five hours in every twelve there is a road to the island. We set off in the dark to have it to ourselves.',
    content: [
      p('The road comes out of the water from both ends at once. First there is a line of weed, then a line of stones, and by the time the sky has any colour in it you can walk to the island in ordinary boots.'),
      p('It is a mile and a quarter, marked by thirty-one poles. Nobody has surfaced it since the oyster company left, and the carts that made its two ruts have left them exactly the wrong distance apart for walking side by side.'),
      h2('Halfway'),
      p('At the sixteenth pole there is a box on stilts, for people who have misread the tables. It holds a bench, a bell and a notebook. The notebook is the best thing published on this coast.'),
      quote('Arrived 2.10. Tide arrived 2.25. Have counted the nails in this wall and there are 212.', 'From the notebook in the refuge box'),
      p(`Give yourself forty minutes each way, and read ${link('/tides/', 'our notes on the tides')} before you go. There is nothing on the island but a wall to sit behind, which on most mornings is all that you will want.`),
    ],
    comments: [
      { author: 'A reader upriver', text: 'Is it passable with a pushchair?', replies: [{ author: 'The Shore Desk', text: 'As far as the tenth pole. After that you would be carrying it.' }] },
      { author: 'Once in the box', text: 'I make it 214 nails. Two are behind the bell.' },
    ],
  },
  {
    slug: 'counting-curlews',
    title: 'Counting curlews, badly',
    author: 'shore-desk',
    category: 'birds',
    tags: ['waders', 'winter'],
    light: 'mist',
    excerpt: 'Three people counted the same flock and got three answers. The method is built to survive that.',
    content: [
      p('On one Sunday a month, at the top of the tide, every roost on the river is counted within the same hour. The birds have been pushed off the mud and are standing still, which is as much help as they will give.'),
      p('You count ten, note how much room ten take up, and lay that patch over the rest of the flock. Beginners guess low. Everybody guesses low in the rain.'),
      table(['Roost', 'Last winter', 'This winter'], ['Ferry saltings', '310', '285'], ['The island', '140', '165'], ['Lock meadow', '55', '60']),
      p('No single figure here is right. But the same people are wrong in the same way every year, and so the line through their figures can be trusted.'),
    ],
    comments: [{ author: 'Second counter', text: 'I still say there were 300 on the saltings.' }],
  },
  {
    slug: 'a-plank-at-a-time',
    title: 'A plank at a time',
    author: 'boat-shed',
    category: 'boats',
    tags: ['repairs', 'winter'],
    light: 'noon',
    excerpt: 'The dinghy came in for a lick of varnish. That was in October, and we can now see the floor through her.',
    content: [
      p('Rot is found with a small hammer. Good larch rings; bad larch sounds like a knock on a loaf. We went along the dinghy from bow to stern, and it was loaf for most of the way.'),
      p('A clinker boat can only be mended a plank at a time, because each one gives the next its shape. You grind off the rivets, ease the old plank out whole, and use it as the pattern for its own replacement.'),
      p('The new one spends an hour in a drainpipe full of steam. Then there are about ninety seconds in which it will do as it is told. Four are in, and there are three to go.'),
    ],
  },
  {
    slug: 'mussels-cider-and-not-much-else',
    title: 'Mussels, cider &amp; not much else',
    author: 'galley',
    category: 'kitchen',
    tags: ['shellfish', 'winter'],
    light: 'dusk',
    excerpt: 'Twenty minutes of scrubbing, four of cooking, and one pan to wash.',
    content: [
      p('Buy them from the hut on the quay, where they have spent two days in clean water. Throw out any that stay open when tapped.'),
      list('A kilo of mussels, scrubbed', 'One leek, sliced thin', 'A glass of dry cider', 'Butter, and more bread than seems right'),
      p('Soften the leek in the butter. Turn the heat right up, add the cider and the mussels, and hold the lid down for four minutes. Do not add salt. They have brought their own.'),
    ],
    comments: [{ author: 'Cooks on one ring', text: 'A spoonful of mustard at the end does no harm.' }],
  },
  {
    slug: 'why-the-tide-is-late',
    title: 'Why the tide is late',
    author: 'boat-shed',
    category: 'boats',
    tags: ['tides', 'weather'],
    light: 'night',
    excerpt: 'The tables know where the moon will be for centuries. They have no idea about Thursday’s wind.',
    content: [
      p('A tide table is a forecast for a day with no weather. It allows for the moon, the sun and the shape of the sea bed, and then it assumes a flat calm and an average barometer.'),
      p('High pressure leans on the sea, by about a centimetre for every millibar. A week of offshore wind does the rest. Put the two together and the water that was promised for your mooring at nine may not come at all.'),
      p('The boats at the top of the creek learn this every March. Their owners can be seen on deck, in full oilskins, surrounded by grass.'),
    ],
  },
  {
    slug: 'the-geese-are-back',
    title: 'The geese are back',
    author: 'shore-desk',
    category: 'birds',
    tags: ['migration', 'weather'],
    light: 'dusk',
    excerpt: 'They came in on an east wind, after dark, and the whole quay heard them before anyone saw one.',
    content: [
      p('Brent geese do not honk. They mutter, all together, like a hall before the speaker stands up. On Tuesday night the sound was there again beyond the moorings.'),
      p('By morning there were four hundred on the eelgrass. Look for pale bars across the wing, which mark this year’s young. We found them on one bird in five, so it was a good summer in the Arctic.'),
      p(`They will be in next month’s figures, along with ${link('/counting-curlews/', 'the curlews')}.`),
    ],
  },
  {
    slug: 'seven-miles-of-sea-wall',
    title: 'Seven miles of sea wall',
    author: 'shore-desk',
    category: 'walks',
    tags: ['history', 'saltmarsh'],
    light: 'noon',
    excerpt: 'The church is two miles away, and stays two miles away for most of the afternoon.',
    content: [
      p('The wall was built to enclose as much grazing as possible, so it goes round every creek instead of across it. You will face each point of the compass at least twice.'),
      p('Notice that the marsh outside stands higher than the fields within. The tide has been delivering mud to one side for three hundred years while the other has dried and shrunk.'),
      p('There is no shade, no shelter and no way to get lost. The bus back leaves from the church at ten past the hour.'),
    ],
  },
  {
    slug: 'what-lives-in-a-bucket-of-mud',
    title: 'What lives in a bucket of mud',
    author: 'shore-desk',
    category: 'wildlife',
    tags: ['mud', 'waders'],
    light: 'mist',
    excerpt: 'We sieved one, to find out what ten thousand birds see in the place.',
    content: [
      p('It took an hour and a kitchen sieve. What was left looked like coarse pepper, until it began to climb the side of the tray.'),
      list('About 900 snails, none larger than a grain of rice', '140 mud shrimps', '23 ragworms', 'One cockle'),
      p('Each lives at its own depth, and for each depth there is a bill. That is how six kinds of wader can feed shoulder to shoulder without ever eating the same meal.'),
    ],
  },
  {
    slug: 'samphire-while-it-lasts',
    title: 'Samphire, while it lasts',
    author: 'galley',
    category: 'kitchen',
    tags: ['saltmarsh', 'summer'],
    light: 'dawn',
    excerpt: 'Take scissors, leave the roots, and eat it the same day.',
    content: [
      p('The best grows low down, where every tide washes it. Ask whoever owns the marsh, snip the top few inches, and move on before you have made a gap.'),
      p('Boil it for two minutes in unsalted water and turn it in butter. Late in the season it grows a thread down the middle; hold the stalk and pull the flesh off with your teeth.'),
    ],
  },
  {
    slug: 'the-last-ferry',
    title: 'The last ferry of the day',
    author: 'boat-shed',
    category: 'boats',
    tags: ['history', 'tides'],
    light: 'dusk',
    excerpt: 'Four hundred yards, six minutes, and never the same course twice.',
    content: [
      p('To call the ferry you turn a white board to face the river. To cross it, the ferry points well upstream of where it means to go and lets the ebb do the rest.'),
      p('There has been a boat here for as long as there have been records of complaints about it. The present one carries twelve people, or eight and a bicycle club.'),
      p('The last crossing is at sunset. Miss it and the way round is nineteen miles.'),
    ],
  },
  {
    slug: 'seals-on-the-bar',
    title: 'Seals on the bar',
    author: 'shore-desk',
    category: 'wildlife',
    tags: ['summer', 'mud'],
    light: 'noon',
    excerpt: 'Ours are rust-coloured, and it is the mud that does it.',
    content: [
      p('Visitors ask whether they are a special kind. They are common seals that lie all day on mud full of iron, and they go grey again with each summer’s moult.'),
      p('If a seal lifts its head to look at you, you are near enough. If it makes for the water, you have cost it a rest that it needed. From the beacon, with binoculars, you can watch for as long as you like.'),
    ],
  },
  {
    slug: 'a-night-on-the-mooring',
    title: 'A night on the mooring',
    author: 'boat-shed',
    category: 'boats',
    tags: ['summer', 'tides'],
    light: 'night',
    excerpt: 'We rowed out to the boat, went nowhere, and recommend it.',
    content: [
      p('At eleven the boat touched the bottom, thought about it, and lay down a little to the left. After that came the noise of the mud draining, which is like a very large bowl of cereal.'),
      p('At four the water came back, ticking along the planks. The lamp swung upright. We had travelled two metres down and two metres up, and felt that we had been away for a week.'),
    ],
  },
  {
    slug: 'up-to-the-old-lock',
    title: 'Up to the old lock',
    author: 'shore-desk',
    category: 'walks',
    tags: ['history', 'summer'],
    light: 'mist',
    excerpt: 'An easy three miles to the place where the river stops tasting of salt.',
    content: [
      p('You can follow the change without wetting a finger. Wrack gives way to reed, reed to willow, and somewhere past the railway bridge the gulls hand over to moorhens.'),
      p('The lock has had no gates since the last grain barge. On the highest tides a little sea still slips through it, turns round in the mill pool, and goes home.'),
    ],
  },
  {
    slug: 'smoking-mackerel-in-a-biscuit-tin',
    title: 'Smoking mackerel in a biscuit tin',
    author: 'galley',
    category: 'kitchen',
    tags: ['summer'],
    light: 'dawn',
    excerpt: 'For the evening when you meant to catch two and caught fourteen.',
    content: [
      p('Salt the fillets for twenty minutes, rinse them, and let them dry until they are tacky. Meanwhile burn the paint off a plain steel tin and punch three holes in its lid.'),
      p(`Put in a handful of oak shavings (${link('/a-plank-at-a-time/', 'the shed')} has plenty), then a rack, then the fish. Ten minutes over a camping stove will do it. Do this outdoors, and downwind of the washing.`),
    ],
  },
]
