import type { Picture } from '../../modules/catalog/figures/figure.js';
import { barPlot, boxPlot, histogramPlot, scatterPlot } from './plots/charts.js';
import { mount } from './plots/mount.js';
import { tilePlot } from './plots/tiles.js';

for (const holder of document.querySelectorAll<HTMLElement>('[data-picture]')) {
  const picture = JSON.parse(holder.dataset.picture ?? '') as Picture;
  mount(holder, (width) => {
    switch (picture.type) {
      case 'histogram':
        return histogramPlot(picture);
      case 'scatter':
        return scatterPlot(picture, width);
      case 'bars':
        return barPlot(picture, width);
      case 'boxes':
        return boxPlot(picture, width);
      case 'tiles':
        return tilePlot(picture, width);
    }
  });
}
