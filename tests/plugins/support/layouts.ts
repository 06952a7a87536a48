// Two columns and a panel that opens, as two page builders store them.

const widget = (id, widgetType, settings) => ({ id, elType: 'widget', widgetType, settings, elements: [] })
const section = (id, ...widgets) => ({
  id,
  elType: 'section',
  settings: {},
  elements: widgets.map((inner, at) => ({ id: id + at, elType: 'column', settings: { _column_size: 100 / widgets.length }, elements: [inner] })),
})

export const ELEMENTOR = [
  section('a1', widget('b1', 'heading', { title: 'Left side', title_color: '#B03060' }), widget('b2', 'heading', { title: 'Right side' })),
  section('a2', widget('b3', 'icon', { selected_icon: { value: 'fas fa-star', library: 'fa-solid' } })),
  section('a3', widget('b4', 'tabs', { tabs: ['First', 'Second'].map(name => ({ _id: name, tab_title: `${name} tab`, tab_content: `${name} panel` })) })),
]

const column = (id, text) => `<!-- wp:kadence/column {"id":${id},"uniqueID":"c${id}","kbVersion":2} -->
<div class="wp-block-kadence-column kadence-columnc${id}"><div class="kt-inside-inner-col"><p>${text}</p></div></div><!-- /wp:kadence/column -->`

const pane = (id, name) => `<!-- wp:kadence/pane {"id":${id},"uniqueID":"p${id}"} -->
<div class="wp-block-kadence-pane kt-accordion-pane kt-accordion-pane-${id} kt-panep${id}"><div class="kt-accordion-header-wrap">
<button class="kt-blocks-accordion-header kt-acccordion-button-label-show" type="button"><span class="kt-blocks-accordion-title-wrap"><span class="kt-blocks-accordion-title">${name} title</span></span>
<span class="kt-blocks-accordion-icon-trigger"></span></button></div>
<div class="kt-accordion-panel kt-accordion-panel-hidden"><div class="kt-accordion-panel-inner"><p>${name} panel</p></div></div></div><!-- /wp:kadence/pane -->`

export const KADENCE = `<!-- wp:kadence/rowlayout {"uniqueID":"r1","colLayout":"equal","kbVersion":2} -->${column(1, 'Left side')}${column(2, 'Right side')}<!-- /wp:kadence/rowlayout -->
<!-- wp:kadence/accordion {"uniqueID":"a1"} --><div class="wp-block-kadence-accordion alignnone">
<div class="kt-accordion-wrap kt-accordion-ida1 kt-accordion-has-2-panes kt-active-pane-0 kt-accordion-block kt-pane-header-alignment-left kt-accodion-icon-style-basic kt-accodion-icon-side-right">
<div class="kt-accordion-inner-wrap" data-allow-multiple-open="false" data-start-open="0">${pane(1, 'First')}${pane(2, 'Second')}</div></div></div><!-- /wp:kadence/accordion -->`
