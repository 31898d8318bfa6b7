// What the views draw of a Buffer. The server summarises it, a page at a time, as the needle comes near.
TurntableOverview {
	const pageSize = 336, maxPages = 48;
	var <buffer, <version = 0, pages, stale, order, isBusy = false, isFreed = false;

	*new { |buffer| ^super.newCopyArgs(buffer).prInit }

	prInit {
		pages = Dictionary.new;
		stale = Set.new;
		order = List.new;
	}

	sliceDur { ^max(1, (buffer.sampleRate * 0.005).round) / buffer.sampleRate }

	// [minimum, maximum, Color] of `zoom` slices, or nil while they are on their way.
	at { |index, zoom = 1| ^this.prPage(index div: pageSize, zoom) !? (_[index % pageSize]) }

	columns { |first, count, zoom = 1|
		var found = Array(count), page, part;
		while { found.size < count } {
			page = this.prPage(first div: pageSize, zoom);
			part = min(count - found.size, pageSize - (first % pageSize));
			found = found.addAll(if(page.isNil) { nil.dup(part) } { page.copyRange(first % pageSize, first % pageSize + part - 1) });
			first = first + part;
		};
		^found
	}

	refresh { stale = pages.keys }

	free { isFreed = true }

	prPage { |number, zoom|
		var key = [number, zoom], page = pages[key];
		if(isBusy.not and: { page.isNil or: { stale.includes(key) } }) { this.prFetch(key) };
		^page
	}

	prFetch { |key|
		var keep = { |page|
			isBusy = false;
			pages[key] = page;
			stale.remove(key);
			order = order.reject(_ == key).add(key);
			if(order.size > maxPages) { pages.removeAt(order.removeAt(0)) };
			version = version + 1;
		};
		if(isFreed or: { buffer.bufnum.isNil } or: { buffer.server.serverRunning.not }) { ^this };
		isBusy = true;
		WellenwerkServerJob(buffer.server, \drawOverview, [sound: buffer, first: key[0] * pageSize, count: pageSize, zoom: key[1].clip(1, 65536)],
			{ |results|
				keep.(results["columns"].clump(3).collect { |column|
					var rgb = column[2].asInteger;
					[column[0], column[1], Color.new255(rgb >> 16, rgb >> 8 & 255, rgb & 255)]
				})
			},
			{ keep.(nil.dup(pageSize)) }, size: pageSize * 3 + 16)
	}
}
