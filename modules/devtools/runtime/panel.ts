import { createApp } from 'vue'
import DevPanel from './DevPanel.vue'

createApp(DevPanel).mount(document.body)
