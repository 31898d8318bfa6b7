// Moves a DirectivityStage's listeners by OSC.
DirectivityOSC {
	var stage, <port, responders, hasWarned = false;

	*new { |stage, port| ^super.newCopyArgs(stage, port ? NetAddr.langPort).prInit }

	prInit {
		if(thisProcess.openUDPPort(port).not) { Error("DirectivityOSC: cannot open the port %".format(port)).throw };
		responders = [['/listener/direction', \direct], ['/listener/position', \position]].collect { |pair|
			OSCFunc({ |message| this.prReceive(message, pair[1]) }, pair[0], recvPort: port).permanent_(true)
		}
	}

	free { responders.do(_.free) }

	prReceive { |message, selector|
		var values = message.drop(1), number = if(values.size == 4) { values[0] } { stage.listener + 1 };
		var isValid = values.size.inclusivelyBetween(3, 4) and: { values.every { |x| x.isNumber and: { x.abs < 1e9 } } }
			and: { number.frac == 0 } and: { number.inclusivelyBetween(1, DirectivityStage.maxListeners) };
		if(isValid) {
			while { stage.listeners.size < number } { stage.addListener };
			^stage.performList(selector, values.keep(-3).add(number.asInteger - 1))
		};
		// A tracker would repeat its fault many times a second.
		if(hasWarned.not) {
			"DirectivityOSC: % takes three numbers, after a listener from 1 to % if you like, not %"
				.format(message[0], DirectivityStage.maxListeners, values).warn
		};
		hasWarned = true;
	}
}
