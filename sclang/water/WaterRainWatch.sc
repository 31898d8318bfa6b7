// Brings a basin's raindrops to its onRain, through Cmd-period and reboots.
WaterRainWatch {
	var basin, owner, responder, node;

	*new { |basin| ^super.newCopyArgs(basin).prInit }

	prInit {
		responder = OSCFunc({ |message|
			if(message[1] == node) { basin.onRain.value(*message.drop(3)) }
		}, '/wellenwerk/rain', basin.server.addr).fix;
		ServerTree.add(this, basin.server);
		if(basin.server.serverRunning) { this.doOnServerTree }
	}

	doOnServerTree {
		owner.free;
		owner = WellenwerkOwner(basin.server).hold(\basin, basin);
		owner.play(SynthDef(\wellenwerk_water_rain, { |basin|
			var drop = MeshRain.ar(basin);
			WellenwerkOwner.gate;
			SendReply.ar(drop[0], '/wellenwerk/rain', drop.drop(1))
		}), { [\basin, basin.bufnum] }, { |synth| node = synth.nodeID }, addAction: \addToTail)
	}

	free {
		ServerTree.remove(this, basin.server);
		responder.free;
		owner.free
	}
}
