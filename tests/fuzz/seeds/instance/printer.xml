<SPInstance type="FORPFSSPSD"><jobs count="2"/><operations count="3"/>
<flowVector><component index="0" value="0"/><component index="1" value="1"/><component index="2" value="1"/></flowVector>
<processingTimes default="3"><p j="0" op="1" value="4"/></processingTimes>
<setupTimes default="1"><s j1="0" op1="2" j2="1" op2="1" value="2"/></setupTimes>
<setupTimesIndependent><s j1="0" op1="1" j2="0" op2="2" value="9"/></setupTimesIndependent>
<relativeDueDates><d j1="0" op1="2" j2="0" op2="1" value="30"/></relativeDueDates></SPInstance>
