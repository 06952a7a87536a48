import { defineAsyncComponent, defineComponent, h } from 'vue'
import type { PropType } from 'vue'
import { sections as loaders } from '#build/platen/components'
import type { WpSection } from '../../shared/content'

const components = new Map([...loaders].map(([name, load]) => [name, defineAsyncComponent(load)]))

/** The rows of a flexible content field, each in the component of `components/sections/` that is named for its layout. */
export default defineComponent({
  props: { sections: { type: Array as PropType<WpSection[]>, default: () => [] } },
  setup: props => () => props.sections.map(({ layout, fields }) => {
    const component = components.get(layout)
    if (!component && import.meta.dev) console.warn(`[platen] The layout "${layout}" is left out. Add components/sections/${layout}.vue.`)
    return component ? h(component, { fields }) : null
  }),
})
