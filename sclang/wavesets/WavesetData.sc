// A store of wavesets. The server lays it out in one Buffer.
WavesetData {
	var <buffer, <audioBufSize, <wsBufSize, <numChannels;

	*new { |audioBufSize = 1000000, wsBufSize = 10000, server, numChannels = 1|
		^super.new.prInit(audioBufSize, wsBufSize, server ? Server.default, numChannels).clear
	}

	// For a Score: nothing is sent. Add allocMsg to the score.
	*unallocated { |audioBufSize = 1000000, wsBufSize = 10000, server, numChannels = 1|
		^super.new.prInit(audioBufSize, wsBufSize, server ? Server.default, numChannels)
	}

	prInit { |frames, wavesets, server, channels|
		audioBufSize = this.prSize(frames, \audioBufSize, 64, 500000000);
		wsBufSize = this.prSize(wavesets, \wsBufSize, 1, 4194304);
		numChannels = this.prSize(channels, \numChannels, 1, 64);
		if(server.isKindOf(Server).not) { Error("WavesetData: server must be a Server, not %".format(server)).throw };
		buffer = Buffer(server);
	}

	prSize { |value, argName, least, most|
		if(value.isNumber.not or: { value.inclusivelyBetween(least, most).not }) {
			Error("WavesetData: % must be a number from % to %, not %".format(argName, least, most, value)).throw
		};
		^value.asInteger
	}

	server { ^buffer.server }
	bufnum { ^buffer.bufnum }

	allocMsg { ^[\b_gen, this.prLiveNumber, \WavesetData, audioBufSize, wsBufSize, numChannels] }

	clear {
		if(this.server.serverRunning.not) {
			"WavesetData: the server '%' is not running; boot it, then call clear".format(this.server.name).warn
		};
		this.server.listSendMsg(this.allocMsg)
	}

	free { this.bufnum !? { buffer.free } }

	prLiveNumber { ^this.bufnum ?? { Error("WavesetData: this store has been freed").throw } }

	asUGenInput { ^this.prLiveNumber }
	asControlInput { ^this.prLiveNumber }
	isValidUGenInput { ^true }

	printOn { |stream|
		stream << this.class.name << "(" <<* [audioBufSize, wsBufSize, this.server, numChannels] << ")"
	}
}
